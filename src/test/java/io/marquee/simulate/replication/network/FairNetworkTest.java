package io.marquee.simulate.replication.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.marquee.testing.Slow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Links here carry so many bytes a second, which keeps the sums easy. */
class FairNetworkTest {
  private final FairNetwork network = new FairNetwork();
  private final Map<String, Double> arrivals = new HashMap<>();

  @Test
  void theSlowerLinkSetsThePace() {
    send("a", link(10), link(4), 100, 0);

    assertArrivals(Map.of("a", 25.0));
  }

  @Test
  void aFlowSpeedsUpWhenItsRivalEnds() {
    // 5 each until a has its 20 at t = 4; b's other 40 then go at 10.
    Link up = link(10);
    send("a", up, link(10), 20, 0);
    send("b", up, link(10), 60, 0);

    assertArrivals(Map.of("a", 4.0, "b", 8.0));
  }

  @Test
  void aFlowSlowsDownWhenARivalStarts() {
    // a has 30 by t = 3. Both then go at 5 until b has its 10 at t = 5, and a's last 10 take 1.
    Link down = link(10);
    send("a", link(10), down, 50, 0);
    network.runUntil(3);
    send("b", link(10), down, 10, 0);

    assertArrivals(Map.of("a", 6.0, "b", 5.0));
  }

  @Test
  void whatOneFlowCannotUseGoesToTheOthers() {
    // a is held to 2, which leaves 8 for b; but b and c get 6 each of the 12 that they share.
    Link up = link(10);
    Link down = link(12);
    send("a", up, link(2), 20, 0);
    send("b", up, down, 60, 0);
    send("c", link(100), down, 60, 0);
    // d is held to 2 in the same way, and nothing else holds e: it gets 8.
    Link other = link(10);
    send("d", other, link(2), 20, 0);
    send("e", other, link(100), 40, 0);

    assertArrivals(Map.of("a", 10.0, "b", 10.0, "c", 10.0, "d", 10.0, "e", 5.0));
  }

  @Test
  void aReservationComesOnTopOfAFairShareOfTheRest() {
    // a gets 6 + 2 and b gets 2, until t = 5; b's other 20 go at 10.
    Link up = link(10);
    send("a", up, link(10), 40, 6);
    send("b", up, link(10), 30, 0);

    assertArrivals(Map.of("a", 5.0, "b", 7.0));
  }

  @Test
  void aFlowWaitsWhileTheWholeLinkIsReserved() {
    Link up = link(10);
    send("a", up, link(10), 40, 10);
    send("b", up, link(10), 30, 0);

    assertArrivals(Map.of("a", 4.0, "b", 7.0));
  }

  @Test
  void aCrowdedLinkStaysNearlyFullAndIsNeverOverfull() {
    Link up = link(100);
    for (int i = 0; i < 2_000; i++) {
      network.runUntil(i * 0.01);
      send("flow " + i, up, link(100), 50, 0);
    }
    drain();

    assertThat(network.now()).isBetween(1_000.0, 1_000 / FairNetwork.CROWDED_LEAST_LOAD);
    assertThat(up.peakUtilisation()).isLessThanOrEqualTo(1 + 1e-9);
    assertThat(up.bytesCarried()).isCloseTo(100_000, withinPercentage(1e-6));
  }

  @Test
  @Slow
  void randomNetworksMatchAModelThatSharesEveryLinkAnewAtEveryEvent() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      // Few distinct speeds, so that bottlenecks often tie.
      double[] speeds = random.ints(12, 1, 5).mapToDouble(speed -> 10.0 * speed).toArray();
      List<NaiveNetwork.Transfer> transfers = new ArrayList<>();
      double time = 0;
      for (int i = 0; i < 60; i++) {
        time += random.nextInt(3) * random.nextDouble() / 4;
        transfers.add(
            new NaiveNetwork.Transfer(
                time, random.nextInt(6), 6 + random.nextInt(6), 1 + random.nextInt(100)));
      }

      assertThat(finishingTimes(speeds, transfers))
          .as("seed %d", seed)
          .containsExactly(NaiveNetwork.finishingTimes(speeds, transfers), within(1e-6));
    }
  }

  private static double[] finishingTimes(double[] speeds, List<NaiveNetwork.Transfer> transfers) {
    FairNetwork network = new FairNetwork();
    List<Link> links = IntStream.range(0, speeds.length).mapToObj(i -> link(speeds[i])).toList();
    double[] times = new double[transfers.size()];
    for (int i = 0; i < times.length; i++) {
      int number = i;
      NaiveNetwork.Transfer next = transfers.get(i);
      network.runUntil(next.start());
      Runnable onArrival = () -> times[number] = network.now();
      network.send(links.get(next.up()), links.get(next.down()), next.bytes(), 0, onArrival);
    }
    network.runUntil(1e9);
    return times;
  }

  private static Link link(double bytesPerSecond) {
    return new Link(bytesPerSecond * Byte.SIZE);
  }

  private void send(String name, Link up, Link down, long bytes, double reserved) {
    network.send(up, down, bytes, reserved * Byte.SIZE, () -> arrivals.put(name, network.now()));
  }

  private void drain() {
    while (!network.isIdle()) {
      network.runUntil(network.nextArrival());
    }
  }

  private void assertArrivals(Map<String, Double> expected) {
    drain();
    assertThat(arrivals).containsOnlyKeys(expected.keySet());
    expected.forEach(
        (name, time) -> assertThat(arrivals.get(name)).as(name).isCloseTo(time, within(1e-9)));
  }
}
