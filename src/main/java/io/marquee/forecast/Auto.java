package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import io.marquee.estimate.Order;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Scale;
import io.marquee.event.Micros;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The forecaster that needs no tuning. A video's expected requests are the scope's {@link Volume}
 * times the video's share, which a {@link Mixture} blends from the plain guesses of a {@link
 * Guesser}. Each period's forecasts become a {@link Lesson} once the period has closed.
 */
final class Auto implements Ranker, PeriodListener {
  /** The horizons that are learnt, in periods: by default half an hour, 3½ hours and a day. */
  private static final int[] HORIZONS = {1, 7, 48};

  private static final int[] SHORTLISTED_SCALES = {1, 3, 5};
  private static final int FLEET_LESSON_DEPTH = 1024;
  private static final int NODE_LESSON_DEPTH = 256;
  private static final int NODES_A_LESSON = 8;

  /** Learning is paid for by events, so thin traffic over many periods cannot hold up ingest. */
  private static final int EXAMPLES_AN_EVENT = 8;

  private static final long MOST_CREDIT = 200_000;

  private final Sources sources;
  private final List<Order> shortlists = new ArrayList<>();
  private final List<Model> models = IntStream.of(HORIZONS).mapToObj(Model::new).toList();
  private final long[] nextLesson = new long[HORIZONS.length];
  private final int[] nextNode = new int[HORIZONS.length];
  private final List<Lesson> lessons = new ArrayList<>();
  private long credit = MOST_CREDIT;
  private @Nullable Outlook latest;

  Auto(Sources sources) {
    this.sources = sources;
    for (int scale : SHORTLISTED_SCALES) {
      shortlists.add(sources.ofVideos().history().orderAt(scale));
    }
    if (sources.parts().rhythm()) {
      shortlists.add(sources.ofVideos().rhythm());
    }
  }

  /** To be called whenever events have been recorded. */
  void forgetOutlook() {
    latest = null;
  }

  @Override
  public List<Ranked> top(int scope, int c, long at, long horizon) {
    return outlook(at, horizon).top(standIn(scope), c);
  }

  @Override
  public double key(int scope, int video, long at, long horizon) {
    Outlook outlook = outlook(at, horizon);
    return outlook.knows(standIn(scope), video)
        ? outlook.expected(standIn(scope), video)
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double score(double key, long at) {
    return key == Double.NEGATIVE_INFINITY ? Double.NaN : key;
  }

  @Override
  public Interval interval(double score, long horizon) {
    return modelFor(horizon).spread().around(score);
  }

  @Override
  public double total(int scope, long at, long horizon) {
    return outlook(at, horizon).volume(standIn(scope));
  }

  @Override
  public Scale scale() {
    return Scale.EXPECTED_REQUESTS;
  }

  /** The forecast of volume, which scales every key, steps each half hour. */
  @Override
  public long epoch(long at) {
    return at / (30 * Micros.MINUTE);
  }

  @Override
  public boolean drifts() {
    return true;
  }

  @Override
  public void open(long period, long events) {
    credit = Math.min(MOST_CREDIT, credit + EXAMPLES_AN_EVENT * events);
    if (!sources.parts().learning() || sources.demand().nodeCount() == 0) {
      return;
    }
    // Longest first: its turn comes least often, so it must not find the credit gone.
    for (int i = HORIZONS.length - 1; i >= 0; i--) {
      if (credit > 0 && period >= nextLesson[i]) {
        lessons.add(prepare(i, period));
        // Windows that overlap teach much the same.
        nextLesson[i] = period + (long) Math.ceil(Math.sqrt(HORIZONS[i]));
      }
    }
  }

  @Override
  public void close(long period) {
    List<Lesson> over = lessons.stream().filter(lesson -> lesson.count(period)).toList();
    over.forEach(Lesson::teach);
    lessons.removeAll(over);
    forgetOutlook();
  }

  @Override
  public void forget(BitSet videos) {
    lessons.forEach(lesson -> lesson.forget(videos));
    forgetOutlook();
  }

  @Override
  public void write(Output out) {
    out.putSigned(credit);
    for (int i = 0; i < HORIZONS.length; i++) {
      models.get(i).write(out);
      out.putCount(nextLesson[i]);
      out.putCount(nextNode[i]);
    }
    out.putCount(lessons.size());
    for (Lesson lesson : lessons) {
      out.putCount(models.indexOf(lesson.model()));
      lesson.write(out);
    }
  }

  @Override
  public void read(Input in, IntUnaryOperator renumbered) {
    credit = in.getSigned();
    for (int i = 0; i < HORIZONS.length; i++) {
      models.get(i).read(in);
      nextLesson[i] = in.getCount();
      nextNode[i] = in.getSize();
    }
    for (int left = in.getSize(); left > 0; left--) {
      lessons.add(Lesson.read(in, renumbered, sources, models.get(in.getSize())));
    }
  }

  private Lesson prepare(int horizonIndex, long period) {
    Outlook outlook = outlook(period * sources.period(), HORIZONS[horizonIndex] * sources.period());
    Lesson lesson = new Lesson(sources, models.get(horizonIndex), period);
    credit -= lesson.addScope(outlook, Demand.FLEET, FLEET_LESSON_DEPTH);
    int nodes = sources.demand().nodeCount();
    for (int taken = 0; nodes > 1 && taken < Math.min(nodes, NODES_A_LESSON); taken++) {
      nextNode[horizonIndex] = (nextNode[horizonIndex] + 1) % nodes;
      credit -= lesson.addScope(outlook, nextNode[horizonIndex], NODE_LESSON_DEPTH);
    }
    return lesson;
  }

  /** A lone node's forecasts are the fleet's. */
  private int standIn(int scope) {
    return sources.demand().nodeCount() > 1 ? scope : Demand.FLEET;
  }

  private Outlook outlook(long at, long horizon) {
    if (latest == null || !latest.isFor(at, horizon)) {
      latest = new Outlook(sources, shortlists, modelFor(horizon), at, horizon);
    }
    return latest;
  }

  /** The model whose horizon is nearest, by ratio. */
  private Model modelFor(long horizon) {
    double periods = (double) horizon / (double) sources.period();
    int nearest = 0;
    while (nearest + 1 < HORIZONS.length
        && periods * periods > HORIZONS[nearest] * HORIZONS[nearest + 1]) {
      nearest++;
    }
    return models.get(nearest);
  }
}
