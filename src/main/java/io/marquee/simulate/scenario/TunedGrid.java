package io.marquee.simulate.scenario;

import io.marquee.input.Spec;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The policy {@code tuned}: it replays every setting here, and reports the best at each capacity.
 * The choice is made in hindsight, so no operator could have done better with one of these.
 *
 * <p>Each constant runs over its useful range in steps of two or so. The paper's own k, and its two
 * rules that the service departs from, are included.
 */
public final class TunedGrid {
  public static final String NAME = "tuned";

  public static final List<String> SETTINGS =
      PolicySweep.expand(
          List.of(
              "lrfu:half-life=4m|8m|15m|30m|1h|2h|4h|8h|12h|1d|2d|4d|8d|16d",
              "mipd:k=2|4|8|16|32|64|128|456",
              "mipd:k=456,padding=oldest",
              "ewma:p=0.02|0.05|0.1|0.2|0.5",
              "ewma:p=0.1,aging=off",
              "des:alpha=0.7|0.9|0.99",
              "basic",
              "lfu",
              "lru"));

  private TunedGrid() {}

  public static boolean isMeant(String policy) {
    return policy.strip().equalsIgnoreCase(NAME);
  }

  /** The choices that a user has: a mode's own policies, and then this one. */
  public static List<String> after(Collection<String> policies) {
    return Stream.concat(policies.stream(), Stream.of(NAME)).toList();
  }

  /** The specs that are replayed for a policy: the grid for {@code tuned}, and otherwise itself. */
  public static List<String> settingsOf(String policy) {
    Spec spec = new Spec(policy);
    if (spec.name().equals(NAME)) {
      spec.rejectUnread();
    }
    return isMeant(policy) ? SETTINGS : List.of(policy);
  }
}
