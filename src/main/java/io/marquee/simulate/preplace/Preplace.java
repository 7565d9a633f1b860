package io.marquee.simulate.preplace;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.simulate.replay.Policy;
import io.marquee.simulate.replay.ScoreSource;
import io.marquee.simulate.scenario.TunedGrid;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The pre-placement policies, by name. A new one is a {@link Placer} and a line here. */
public final class Preplace {
  private static final int BEST_BYTES_PER_KEY = 32;
  private static final Map<String, Function<Spec, Policy>> OWN = new LinkedHashMap<>();

  static {
    OWN.put("fill", FillPlacer::policy);
    OWN.put("best", spec -> best(false));
    OWN.put("best-seen", spec -> best(true));
  }

  private Preplace() {}

  public static Set<String> names() {
    Set<String> names = new LinkedHashSet<>(ScoreSource.names());
    names.addAll(OWN.keySet());
    return names;
  }

  /** Checks a spec, for a replay whose periods are so many microseconds long. */
  public static Policy parse(Spec spec, long period) {
    Function<Spec, Policy> own = OWN.get(spec.name());
    if (own != null) {
      Policy policy = own.apply(spec);
      spec.rejectUnread();
      return policy;
    }
    if (!ScoreSource.names().contains(spec.name())) {
      throw BadInputException.unknown(
          "pre-placement policy", spec.name(), TunedGrid.after(names()));
    }
    ScoreSource source = ScoreSource.parse(spec, period);
    boolean oracle = spec.name().equals(ScoreSource.PERFECT);
    return new PreplacePolicy(
        stage -> new ScoredPlacer(stage, source.start().apply(stage), oracle), source.heapBytes());
  }

  private static Policy best(boolean seenOnly) {
    return new PreplacePolicy(
        stage -> new BestPlacer(stage, seenOnly),
        stage -> (double) stage.edges().totalKeys() * BEST_BYTES_PER_KEY);
  }
}
