package io.marquee.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.input.Spec;
import io.marquee.job.Progress;
import io.marquee.simulate.cache.OnDemand;
import io.marquee.simulate.preplace.Preplace;
import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.replay.Edges;
import io.marquee.simulate.replay.Ledger;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.Policy;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.Trace;
import io.marquee.testing.Slow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Changing later events never changes an earlier decision, for every registered policy. */
class NoForesightTest {
  private static final Set<String> ORACLES = Set.of("best", "best-seen", "belady", "perfect");
  private static final List<String> VARIANTS = List.of("mipd:k=3,padding=oldest", "ewma:aging=off");
  private static final long PERIOD = 30 * Micros.MINUTE;
  private static final int SEEDS = 25;

  static Stream<String> preplacePolicies() {
    return Stream.concat(Preplace.names().stream(), VARIANTS.stream())
        .filter(name -> !ORACLES.contains(name));
  }

  static Stream<String> onDemandPolicies() {
    return Stream.concat(OnDemand.names().stream(), VARIANTS.stream())
        .filter(name -> !ORACLES.contains(name));
  }

  @ParameterizedTest
  @MethodSource("preplacePolicies")
  @Slow
  void preplacementGoesByThePastAlone(String name) {
    assertThat(seedsWithForesight(Preplace.parse(new Spec(name), PERIOD), true, false)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("onDemandPolicies")
  @Slow
  void replacementGoesByThePastAlone(String name) {
    // Caffeine throws unseeded dice for a video seen six times, so its videos are kept rare.
    boolean rare = name.equals("w-tinylfu");
    assertThat(seedsWithForesight(OnDemand.parse(new Spec(name)), false, rare)).isEmpty();
  }

  @Test
  void theOraclesAreCaught() {
    assertThat(seedsWithForesight(Preplace.parse(new Spec("best"), PERIOD), true, false))
        .isNotEmpty();
    assertThat(seedsWithForesight(OnDemand.parse(new Spec("belady")), false, false)).isNotEmpty();
  }

  private static List<Integer> seedsWithForesight(Policy policy, boolean preplaces, boolean rare) {
    List<Capacity> capacities =
        rare
            ? List.of(new Capacity("32", 32, false))
            : List.of(new Capacity("4", 4, false), new Capacity("20B", 20, true));
    List<Integer> seeds = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      List<Event> past = events(random, 1_700_000_000 * Micros.SECOND, 3, rare);
      List<List<Long>> decisions = new ArrayList<>();
      for (int nodes : new int[] {3, 6}) {
        List<Event> whole = new ArrayList<>(past);
        whole.addAll(events(random, past.get(past.size() - 1).time(), nodes, rare));
        decisions.add(
            decisions(policy, capacities, Simulator.trace(whole), past.size(), preplaces));
      }
      if (!decisions.get(0).equals(decisions.get(1))) {
        seeds.add(seed);
      }
    }
    return seeds;
  }

  /** The hits of the first rows, and what moved until then. A refill precedes its period's rows. */
  private static List<Long> decisions(
      Policy policy, List<Capacity> capacities, Trace trace, int rows, boolean preplaces) {
    Periods periods = new Periods(trace, PERIOD, 0);
    Stage stage = new Stage(trace, Edges.each(trace), periods, null);
    List<Long> decisions = new ArrayList<>();
    for (Ledger ledger : policy.replay(stage, capacities, Progress.NONE)) {
      IntStream.range(0, rows).forEach(row -> decisions.add(ledger.hits(row)));
      for (int period = 0; periods.firstRow(period) < rows; period++) {
        if (preplaces || periods.endRow(period) < rows) {
          decisions.addAll(List.of(ledger.fills(period), (long) ledger.removed(period)));
        }
      }
    }
    return decisions;
  }

  private static List<Event> events(Random random, long start, int nodes, boolean rare) {
    List<Event> events = new ArrayList<>();
    long time = start;
    for (int i = 0; i < 300; i++) {
      time += random.nextInt(4) == 0 ? 0 : random.nextInt(200) * Micros.SECOND;
      int video = rare ? random.nextInt(200) : random.nextInt(1 + random.nextInt(10 * nodes));
      String node = "n" + random.nextInt(nodes);
      long count = !rare && random.nextInt(20) == 0 ? 3 : 1;
      events.add(
          new Event(
              time, "v" + video, node, count, 1 + video % 7, Event.UNKNOWN, CacheStatus.UNKNOWN));
    }
    return events;
  }
}
