package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Ranked;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The evidence behind some forecasts, kept until their window has passed, to learn from. */
final class Lesson {
  /** Every candidate is taken down to this rank, and ever fewer of those beyond. */
  private static final int DENSE_RANKS = 128;

  /** Intervals are calibrated on each scope's leaders: in the tail, chance is all that matters. */
  private static final int CALIBRATED_RANKS = 20;

  private static final int LARGEST_BATCH = 64;
  private static final int FEWEST_BATCHES = 8;

  /** A young network takes each lesson several times, as lessons come only once a period. */
  private static final int YOUNG_STEPS = 2000;

  private static final int YOUNG_REPEATS = 4;

  /** Beyond about this many requests, errors count in proportion rather than by the request. */
  private static final double POISSON_RANGE = 30;

  /** No video that comes from nowhere may pull harder than this. */
  private static final double STEEPEST = 100;

  /** One scope's examples, and the requests it has had in the window so far. */
  private static final class Sheet {
    final int scope;
    final boolean pooled;
    final List<Example> examples = new ArrayList<>();
    double total;

    Sheet(int scope, boolean pooled) {
      this.scope = scope;
      this.pooled = pooled;
    }
  }

  private static final class Example {
    final Sheet sheet;
    final int video;
    final Evidence evidence;
    final double expected;
    double requests;

    Example(Sheet sheet, int video, Evidence evidence, double expected) {
      this.sheet = sheet;
      this.video = video;
      this.evidence = evidence;
      this.expected = expected;
    }
  }

  private final Sources sources;
  private final Model model;
  private final long firstPeriod;
  private final List<Sheet> sheets = new ArrayList<>();

  Lesson(Sources sources, Model model, long firstPeriod) {
    this.sources = sources;
    this.model = model;
    this.firstPeriod = firstPeriod;
  }

  /** Notes what is known of a scope's candidates, and returns how many were taken. */
  int addScope(Outlook outlook, int scope, int depth) {
    IntSet videos = new IntLinkedOpenHashSet();
    for (List<Ranked> list : outlook.candidates(scope, sources.shareOf(depth))) {
      for (int rank = 0; rank < list.size(); rank += 1 + rank / sources.shareOf(DENSE_RANKS)) {
        videos.add(list.get(rank).video());
      }
    }
    Sheet sheet = new Sheet(scope, sources.pools(scope));
    int[] taken = videos.toIntArray();
    List<Evidence> evidence =
        IntStream.range(0, taken.length).mapToObj(outlook.evidence(scope, taken)).toList();
    double[] shares = mixture(sheet.pooled).predict(taken.length, evidence::get);
    for (int i = 0; i < taken.length; i++) {
      double expected = outlook.volume(scope) * shares[i];
      sheet.examples.add(new Example(sheet, taken[i], evidence.get(i), expected));
    }
    sheets.add(sheet);
    return videos.size();
  }

  /** Takes in a period that has closed, and returns whether the window is now over. */
  boolean count(long period) {
    long lastPeriod = firstPeriod + model.periodsAhead() - 1;
    if (period >= firstPeriod && period <= lastPeriod) {
      for (Sheet sheet : sheets) {
        sheet.total += (double) sources.totalIn(sheet.scope, period);
        for (Example example : sheet.examples) {
          example.requests += (double) sources.requestsIn(sheet.scope, example.video, period);
        }
      }
    }
    return period >= lastPeriod;
  }

  void teach() {
    List<Spread.Outcome> leaders = new ArrayList<>();
    for (Sheet sheet : sheets) {
      sheet.examples.stream()
          .sorted(Comparator.comparingDouble(example -> -example.expected))
          .limit(sources.shareOf(CALIBRATED_RANKS))
          .forEach(example -> leaders.add(new Spread.Outcome(example.expected, example.requests)));
    }
    model.spread().learn(leaders);
    train(false);
    train(true);
  }

  void forget(BitSet videos) {
    sheets.forEach(sheet -> sheet.examples.removeIf(example -> videos.get(example.video)));
  }

  Model model() {
    return model;
  }

  void write(Output out) {
    out.putCount(firstPeriod);
    out.putCount(sheets.size());
    for (Sheet sheet : sheets) {
      out.putSigned(sheet.scope);
      out.putBoolean(sheet.pooled);
      out.putDouble(sheet.total);
      out.putCount(sheet.examples.size());
      for (Example example : sheet.examples) {
        out.putCount(example.video);
        out.putDoubles(example.evidence.guesses());
        out.putDoubles(example.evidence.context());
        out.putDouble(example.expected);
        out.putDouble(example.requests);
      }
    }
  }

  static Lesson read(Input in, IntUnaryOperator renumbered, Sources sources, Model model) {
    Lesson lesson = new Lesson(sources, model, in.getCount());
    for (int sheetsLeft = in.getSize(); sheetsLeft > 0; sheetsLeft--) {
      Sheet sheet = new Sheet((int) in.getSigned(), in.getBoolean());
      sheet.total = in.getDouble();
      for (int left = in.getSize(); left > 0; left--) {
        int video = renumbered.applyAsInt(in.getSize());
        Evidence evidence = new Evidence(in.getDoubles(), in.getDoubles());
        Example example = new Example(sheet, video, evidence, in.getDouble());
        example.requests = in.getDouble();
        sheet.examples.add(example);
      }
      lesson.sheets.add(sheet);
    }
    return lesson;
  }

  private void train(boolean pooled) {
    List<Example> examples = new ArrayList<>();
    sheets.stream()
        .filter(sheet -> sheet.pooled == pooled && sheet.total > 0)
        .forEach(sheet -> examples.addAll(sheet.examples));
    Mixture mixture = mixture(pooled);
    int batches =
        Math.max(examples.size() / LARGEST_BATCH, Math.min(FEWEST_BATCHES, examples.size()));
    Random random = new Random(firstPeriod);
    for (int repeats = mixture.steps() < YOUNG_STEPS ? YOUNG_REPEATS : 1; repeats > 0; repeats--) {
      Collections.shuffle(examples, random);
      for (int batch = 0; batch < batches; batch++) {
        for (int i = batch; i < examples.size(); i += batches) {
          addGradient(mixture, examples.get(i));
        }
        mixture.step();
      }
    }
  }

  /**
   * The loss is negative binomial, for the scope's true total: the network learns shares, and is
   * not blamed for a quiet night.
   */
  private static void addGradient(Mixture mixture, Example example) {
    double share = mixture.predict(example.evidence);
    double mean = share * example.sheet.total;
    if (mean > 0) {
      double slope = (mean - example.requests) / (1 + mean / POISSON_RANGE);
      mixture.addGradient(Math.max(-STEEPEST, slope) / share);
    }
  }

  private Mixture mixture(boolean pooled) {
    return pooled ? model.pooled() : model.own();
  }
}
