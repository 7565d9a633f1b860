package io.marquee.forecast.auto;

import static io.marquee.forecast.auto.Features.roughLog2;
import static io.marquee.forecast.auto.History.SCALES;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Row;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Makes the plain guesses at each video's share of one scope's coming requests.
 *
 * <p>Counts are read as of the fleet's newest request, not the time asked about. So a stalled
 * pipeline leaves the last ranking standing, and a day's count stamped at midnight looks as fresh
 * as requests that have only just arrived.
 */
final class FeatureExtractor {
  /** The first guesses are the video's share at each time scale. Next, its share at these hours. */
  private static final int USUAL = SCALES;

  /**
   * Its recent share, times the ratio of its usual share at these hours to that at the last two.
   */
  private static final int IN_STEP = SCALES + 1;

  /**
   * How far its recent share exceeds its long-run share, beyond chance. This is zero in steady
   * traffic, so however long that lasts, the network cannot unlearn reacting to a new hit.
   */
  private static final int SURGE = SCALES + 2;

  private static final int OWN_GUESSES = SCALES + 3;

  /** The scales at which a node's taste is measured. Each adds two guesses to the fleet's own. */
  private static final int[] TASTE_SCALES = {2, 3, 5};

  private static final int FLEET_FORECAST = OWN_GUESSES;
  private static final int FLEET_SURGE = OWN_GUESSES + 1;
  private static final int FIRST_TASTE = OWN_GUESSES + 2;
  private static final int POOLED_GUESSES = FIRST_TASTE + 2 * TASTE_SCALES.length;
  static final int OWN_CONTEXT = 8;
  static final int POOLED_CONTEXT = OWN_CONTEXT + 3;

  /** A request's worth of doubt, which keeps the ratio of two tiny counts from meaning much. */
  private static final double DOUBT = 1;

  /** A node must have missed about this many requests before the fleet is doubted. */
  private static final double FLEET_BENEFIT = 5;

  private static final double WIDEST_SWING = 8;

  private final ModelInputs inputs;
  private final Signals signals;
  private final long clock;
  private final Rhythm.Window coming;

  /** The hours that the recent counts come from. */
  private final Rhythm.Window lately;

  private final double[] totals = new double[SCALES];
  private final double[] counts = new double[SCALES];
  private final double usualComing;
  private final double usualLately;

  FeatureExtractor(ModelInputs inputs, int scope, long at, long horizon) {
    this.inputs = inputs;
    this.signals = inputs.ofVideos();
    this.clock = inputs.demand().total(Demand.FLEET).lastTime();
    this.coming = new Rhythm.Window(at, horizon);
    this.lately = new Rhythm.Window(clock - 2 * inputs.periodMicros(), 2 * inputs.periodMicros());
    Row total = inputs.demand().total(scope);
    inputs.ofTotals().history().read(total, clock, totals);
    Rhythm rhythm = inputs.ofTotals().rhythm();
    boolean known = inputs.parts().rhythm() && Rhythm.hasComeRound(total, at, horizon);
    this.usualComing = known ? rhythm.during(total, coming, clock) : 0;
    this.usualLately = rhythm.during(total, lately, clock);
  }

  /**
   * Weights that are right for steady traffic, and lean on the time scales a little longer than the
   * horizon.
   */
  static double[] ownPrior(int periodsAhead) {
    // Scale 1.7 has a half-life of about 1.3 periods.
    double likeliest = 1.7 + 0.75 * Math.log(periodsAhead) / Math.log(4);
    double[] prior = new double[OWN_GUESSES];
    Arrays.setAll(prior, scale -> 1 / (1 + Math.pow(scale - likeliest, 2) / 2));
    prior[USUAL] = 0.5;
    prior[IN_STEP] = 0.5;
    prior[SURGE] = 0;
    double sum = Arrays.stream(prior).sum();
    Arrays.setAll(prior, guess -> prior[guess] / sum);
    prior[SURGE] = 0.5 / Math.sqrt(periodsAhead);
    return prior;
  }

  /** A quarter each to the node's own guesses and the fleet's forecast; the rest to taste. */
  static double[] pooledPrior(int periodsAhead) {
    double[] own = ownPrior(periodsAhead);
    double[] prior = new double[POOLED_GUESSES];
    Arrays.setAll(prior, i -> i < OWN_GUESSES ? own[i] / 4 : 0.5 / TASTE_SCALES.length);
    prior[FLEET_FORECAST] = 0.25;
    prior[FLEET_SURGE] = own[SURGE];
    return prior;
  }

  /** From the scope's own requests alone. */
  Features own(Row row) {
    Features features = new Features(new double[OWN_GUESSES], new double[OWN_CONTEXT]);
    addOwn(row, features);
    return features;
  }

  /** For a node, which may have had no request for the video, with what the fleet knows. */
  Features pooled(@Nullable Row row, FeatureExtractor fleet, Row fleetRow, double fleetShare) {
    double[] guesses = new double[POOLED_GUESSES];
    double[] context = new double[POOLED_CONTEXT];
    Features features = new Features(guesses, context);
    addOwn(row, features);
    signals.history().read(fleetRow, clock, fleet.counts);
    guesses[FLEET_FORECAST] = fleetShare * credence(fleet, 2);
    guesses[FLEET_SURGE] = fleet.surge() * credence(fleet, 1);
    for (int i = 0; i < TASTE_SCALES.length; i++) {
      // Taste is (had + doubt) / (due + doubt). Its two terms are weighted apart, which lets the
      // network learn how much doubt is right.
      int scale = TASTE_SCALES[i];
      double due = due(fleet, scale);
      guesses[FIRST_TASTE + 2 * i] = fleetShare * counts[scale] / (due + DOUBT);
      guesses[FIRST_TASTE + 2 * i + 1] = fleetShare * DOUBT / (due + DOUBT);
    }
    context[OWN_CONTEXT] = size(fleet.counts[2]);
    context[OWN_CONTEXT + 1] = size(fleet.totals[5]) - size(totals[5]) - 1;
    context[OWN_CONTEXT + 2] = age(fleetRow.firstTime()) - 1;
    return features;
  }

  /** The requests that this node would have had for the video, if it were like the fleet. */
  private double due(FeatureExtractor fleet, int scale) {
    return fleet.counts[scale] * totals[scale] / fleet.totals[scale];
  }

  /** Near one, unless the node has had far fewer requests than were due, and many were. */
  private double credence(FeatureExtractor fleet, int scale) {
    return Math.min(1, (counts[scale] + FLEET_BENEFIT) / (due(fleet, scale) + FLEET_BENEFIT));
  }

  private void addOwn(@Nullable Row row, Features features) {
    double[] guesses = features.guesses();
    double[] context = features.context();
    if (row == null) {
      Arrays.fill(counts, 0);
    } else {
      signals.history().read(row, clock, counts);
      for (int scale = 0; scale < SCALES; scale++) {
        guesses[scale] = counts[scale] / (totals[scale] + DOUBT);
      }
      guesses[SURGE] = surge();
      context[0] = addRhythm(row, guesses) ? 1 : 0;
      context[1] = age(row.firstTime()) - 1;
      context[2] = age(row.lastTime());
    }
    context[3] = size(counts[1]);
    context[4] = size(counts[3]);
    context[5] = size(counts[6]) - 0.5;
    context[6] = size(totals[2]) - 1.5;
    context[7] = size(totals[1]) - size(totals[4]) + 1.5;
  }

  /** Of the video whose counts were read last. */
  private double surge() {
    double surely = counts[1] - 2 * Math.sqrt(counts[1]);
    return Math.max(0, surely / (totals[1] + DOUBT) - counts[5] / (totals[5] + DOUBT));
  }

  private boolean addRhythm(Row row, double[] guesses) {
    Rhythm rhythm = signals.rhythm();
    if (usualComing == 0 || usualLately == 0 || !rhythm.isKnown(row)) {
      guesses[USUAL] = guesses[5];
      guesses[IN_STEP] = guesses[1];
      return false;
    }
    double ahead = rhythm.during(row, coming, clock);
    double behind = rhythm.during(row, lately, clock);
    double swing = (ahead + DOUBT / 2) / usualComing * usualLately / (behind + DOUBT / 2);
    guesses[USUAL] = ahead / (usualComing + DOUBT);
    guesses[IN_STEP] = guesses[1] * Math.min(WIDEST_SWING, swing);
    return true;
  }

  private static double size(double count) {
    return roughLog2(count + 0.05) / 4;
  }

  private double age(long time) {
    return size((double) (clock - time) / (double) inputs.periodMicros());
  }
}
