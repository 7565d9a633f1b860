package io.marquee.place.placement.solver;

import io.marquee.input.BadInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleConsumer;

/** The paper's five policies, in the order of its Table I. */
public enum PlacementPolicy {
  FIXED_WHOLE,
  FIXED_FRACTIONAL,
  ADAPTIVE_WHOLE,
  ADAPTIVE_FRACTIONAL,
  HYBRID;

  /** How far below the bound the fractional optimum may stop, as a share of it. */
  private static final double TOLERANCE = 1e-4;

  public static PlacementPolicy named(String name) {
    return Arrays.stream(values())
        .filter(policy -> policy.label().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.unknown(
                    "policy", name, Arrays.stream(values()).map(PlacementPolicy::label).toList()));
  }

  /** The fractional optimum under each cache's own limit, whose bound holds for every policy. */
  public static PrimalDual.Solution optimum(PlacementProblem problem, DoubleConsumer progress) {
    return PrimalDual.solve(problem, StorageLimits.perCache(problem), TOLERANCE, progress);
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public Allocation place(
      PlacementProblem problem, PrimalDual.Solution optimum, DoubleConsumer progress) {
    return switch (this) {
      case FIXED_WHOLE -> FixedWhole.place(problem, progress);
      case FIXED_FRACTIONAL -> FixedFractional.place(problem, progress);
      case ADAPTIVE_WHOLE -> AdaptiveWhole.place(problem, progress);
      case ADAPTIVE_FRACTIONAL -> AdaptiveFractional.place(problem, optimum);
      case HYBRID -> Hybrid.place(problem, progress);
    };
  }
}
