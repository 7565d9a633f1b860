package io.marquee.simulate.cache;

import io.marquee.estimate.NodeBound;
import io.marquee.event.Micros;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import io.marquee.guide.Guidance;
import io.marquee.simulate.replay.Edges;
import io.marquee.simulate.replay.EngineFeed;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.ObjectTitles;
import io.marquee.simulate.trace.Trace;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;

/** Stands for the service: it hears every edge's views, and gives guidance from {@code auto}. */
final class GuidanceFeed {
  private static final long LATER_MICROS = Micros.DAY;
  private static final long LATER_VALID_MICROS = Micros.HOUR;

  /** One asker's place. A forecast over a day changes slowly, so it is made less often. */
  final class Subscription {
    private final int edge;
    private Guidance.TitleShares later = Guidance.TitleShares.EMPTY;
    private long laterMadeMicros = Long.MIN_VALUE / 2;

    Subscription(int edge) {
      this.edge = edge;
    }

    Guidance ask(int depth, long nowMicros) {
      if (nowMicros - laterMadeMicros >= LATER_VALID_MICROS) {
        later = forecast(edge, depth, nowMicros, LATER_MICROS);
        laterMadeMicros = nowMicros;
      }
      long period = views.periods().length();
      double viewsAMicro = engine.total(ranker, edge, nowMicros, period) / (double) period;
      long valid =
          budget.validityMicros(Guidance.validityMicros(depth, viewsAMicro), depth, edgeMicros);
      return new Guidance(
          forecast(edge, depth, nowMicros, period), later, nowMicros, nowMicros + valid);
    }
  }

  private final Stage views;
  private final EngineFeed engine;
  private final Ranker ranker;
  private final long[] titles;
  private final ForecastBudget budget;
  private final double edgeMicros;
  private int nextRow;

  /** The trace is of views, at the same edges as the replay. The service has its default period. */
  GuidanceFeed(Trace trace, Edges edges, ForecastBudget budget, NodeBound bound) {
    String auto = "auto:" + bound.asOption();
    views =
        new Stage(trace, edges, new Periods(trace, Micros.of(Tuning.DEFAULT.period()), 0), null);
    engine = new EngineFeed(views, List.of(auto));
    ranker = engine.ranker(auto);
    titles =
        IntStream.range(0, trace.catalogue().count())
            .mapToLong(video -> ObjectTitles.key(trace.catalogue().id(video)))
            .toArray();
    this.budget = budget;
    edgeMicros =
        (double) views.periods().count() * (double) views.periods().length() * edges.count();
  }

  long titleOf(int video) {
    return titles[video];
  }

  /** Hears the views before a time, and names each one's edge and title. */
  void hearUntil(long timeMicros, ObjLongConsumer<Integer> viewed) {
    Trace trace = views.trace();
    for (; nextRow < trace.rows() && trace.time(nextRow) < timeMicros; nextRow++) {
      engine.observe(nextRow);
      viewed.accept(views.edges().of(nextRow), titles[trace.video(nextRow)]);
    }
  }

  private Guidance.TitleShares forecast(int edge, int depth, long nowMicros, long aheadMicros) {
    LongArrayList listed = new LongArrayList();
    FloatArrayList shares = new FloatArrayList();
    engine.forecast(
        ranker,
        edge,
        depth,
        nowMicros,
        aheadMicros,
        (video, share) -> {
          listed.add(titles[video]);
          shares.add((float) share);
        });
    return new Guidance.TitleShares(listed.toLongArray(), shares.toFloatArray());
  }
}
