package io.marquee.simulate.replication.demand;

import static io.marquee.simulate.replication.network.NetworkSetup.MEGA;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.simulate.workload.CurveMix;
import java.time.Duration;

/**
 * The paper's Table I. Sizes are bytes, and times seconds.
 *
 * @param creationShare the share of requests that upload a new video
 * @param sizeShape of the bounded Pareto distribution of sizes
 * @param zipfShape with {@code zipfOffset}: rank r has a weight of (r + offset)^-shape
 * @param curves the catch-up model, of which only the shapes are used
 * @param daily see {@link GrowthCurve}
 * @param day how long a day of a growth curve lasts in the simulation
 * @param rise the mean of a random delay on each view, which makes popularity build up gradually
 */
public record DemandSetup(
    double duration,
    double requestsPerSecond,
    double creationShare,
    double sizeShape,
    long leastSize,
    long mostSize,
    double zipfShape,
    double zipfOffset,
    CurveMix curves,
    boolean daily,
    double day,
    double rise) {

  static final long MAX_REQUESTS = 20_000_000;
  private static final Duration LONGEST = Duration.ofDays(7);

  /** The paper's curves have up to 100 daily samples; at this pace those span its four hours. */
  private static final Duration DEFAULT_DAY = Duration.ofHours(4).dividedBy(100);

  public DemandSetup {
    if (leastSize > mostSize) {
      throw new BadInputException("min-size-mb may not exceed max-size-mb");
    }
    if (duration > LONGEST.toSeconds() || duration * requestsPerSecond > MAX_REQUESTS) {
      throw new BadInputException(
          "a run may last up to %d days and make up to %d requests; lower duration or rate"
              .formatted(LONGEST.toDays(), MAX_REQUESTS));
    }
  }

  /** Reads the workload's options; what is not given is as in the paper, but for the duration. */
  public static DemandSetup read(Spec spec) {
    return new DemandSetup(
        seconds(spec.duration("duration", Duration.ofMinutes(30))),
        spec.decimal("rate", 100, 0.001, 100_000),
        spec.decimal("creations", 0.05, 0.000_001, 0.999),
        spec.decimal("size-shape", 3, 0.1, 100),
        Math.round(spec.decimal("min-size-mb", 13, 0.001, 1e5) * MEGA),
        Math.round(spec.decimal("max-size-mb", 1_600, 0.001, 1e5) * MEGA),
        spec.decimal("zipf", 0.8, 0, 5),
        spec.decimal("zipf-offset", 0, 0, 1e6),
        CurveMix.read(spec),
        spec.choice("sampling", "daily", "continuous").equals("daily"),
        seconds(spec.duration("day", DEFAULT_DAY)),
        seconds(spec.duration("rise", Duration.ZERO)));
  }

  static double seconds(Duration duration) {
    return duration.toMillis() / 1000.0;
  }

  public double expectedCreations() {
    return duration * requestsPerSecond * creationShare;
  }

  public double expectedViews() {
    return duration * requestsPerSecond * (1 - creationShare);
  }
}
