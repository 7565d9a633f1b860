package io.marquee.simulate.workload;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.simulate.trace.TrafficSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The generators of requests, by name. */
public final class Workloads {
  public static final List<String> NAMES = List.of("vod", "catch-up");

  private static final long PAPER_AUDIENCE = 1_000_000;

  private Workloads() {}

  /**
   * The generator of a spec such as {@code vod:days=3}.
   *
   * @param data a trace to fit the model to, in place of the paper's parameters
   */
  public static TrafficSource parse(String text, long seed, @Nullable TrafficSource data) {
    Spec spec = new Spec(text);
    TrafficSource source =
        switch (spec.name()) {
          case "vod" -> vod(spec, seed, data);
          case "catch-up" -> catchUp(spec, seed, data);
          default -> throw BadInputException.unknown("workload", spec.name(), NAMES);
        };
    spec.rejectUnread();
    return source;
  }

  private static TrafficSource vod(Spec spec, long seed, @Nullable TrafficSource data) {
    if (data != null) {
      throw new BadInputException(
          "give a trace or the vod workload, not both; only catch-up is fitted to a trace");
    }
    return VodWorkload.of(spec, seed);
  }

  private static TrafficSource catchUp(Spec spec, long seed, @Nullable TrafficSource data) {
    if (data == null) {
      return CatchUpWorkload.of(spec, CurveMix.read(spec), seed);
    }
    return new FittedCatchUp(
        data,
        CatchUpWorkload.of(spec, CurveClusters.of(1), seed),
        spec.whole("audience", PAPER_AUDIENCE, 1, 10_000_000_000L));
  }
}
