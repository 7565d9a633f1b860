package io.marquee.place.placement;

import io.marquee.input.BadInputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleConsumer;

/** The paper's five policies, in the order of its Table I. */
enum Policy {
  FIXED_WHOLE,
  FIXED_FRACTIONAL,
  ADAPTIVE_WHOLE,
  ADAPTIVE_FRACTIONAL,
  HYBRID;

  /** How far below the bound the fractional optimum may stop, as a share of it. */
  private static final double TOLERANCE = 1e-4;

  static Policy named(String name) {
    return Arrays.stream(values())
        .filter(policy -> policy.label().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.unknown(
                    "policy", name, Arrays.stream(values()).map(Policy::label).toList()));
  }

  /** The fractional optimum under each cache's own limit, whose bound holds for every policy. */
  static PrimalDual.Solution optimum(Network network, DoubleConsumer progress) {
    return PrimalDual.solve(network, Storage.perCache(network), TOLERANCE, progress);
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Layout place(Network network, PrimalDual.Solution optimum, DoubleConsumer progress) {
    return switch (this) {
      case FIXED_WHOLE -> FixedWhole.place(network, progress);
      case FIXED_FRACTIONAL -> FixedFractional.place(network, progress);
      case ADAPTIVE_WHOLE -> WholeCopies.place(network, progress);
      case ADAPTIVE_FRACTIONAL -> AdaptiveFractional.place(network, optimum);
      case HYBRID -> Hybrid.place(network, progress);
    };
  }
}
