package io.marquee.simulate.replication.swarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.input.Spec;
import io.marquee.job.Progress;
import io.marquee.simulate.replication.Studies;
import io.marquee.simulate.replication.demand.DemandSetup;
import io.marquee.simulate.replication.demand.RequestSchedule;
import io.marquee.simulate.replication.demand.RequestSchedule.NewVideo;
import io.marquee.simulate.replication.demand.TopVideos;
import io.marquee.simulate.replication.network.NetworkSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Whole runs worked by hand. A video is 25 MB, which a link sends in 2 s; it may take 14.29 s. */
class SmallNetworkTest {
  private static final long SIZE = 25_000_000;
  private static final String NETWORK = "replication:consumers=20,operators=0,initial-copies=1";
  private static final double LOCAL = -1;

  private record Asked(double time, int video, int viewer) {}

  private final List<Asked> views = new ArrayList<>();
  private NetworkSetup setup = NetworkSetup.read(new Spec(NETWORK));

  @Test
  void aCrowdOnOneCopySharesItsLinkAndAllAreLate() {
    crowd(8);

    SwarmRun run = play("caching");

    assertThat(seconds(run)).containsExactly(all(8, 16), within(1e-4));
    assertThat(result(run).violations()).isEqualTo(8);
    assertThat(result(run).peakReplicaBytes()).isEqualTo(8 * SIZE);
    assertThat(result(run).meanBitrate()).isEqualTo(12_500_000);
  }

  @Test
  void sevenViewersOnOneCopyAreJustOnTime() {
    crowd(7);

    assertThat(result(play("caching")).violations()).isZero();
  }

  @Test
  void aCachedCopyServesTheNextViewers() {
    // The first viewer's copy makes two, so that four viewers get half a link each.
    views.add(new Asked(5, 0, 19));
    crowd(4);

    assertThat(seconds(play("caching")))
        .containsExactly(new double[] {2, 4, 4, 4, 4}, within(1e-4));
  }

  @Test
  void aFullCacheDropsWhatItUsedLeastRecently() {
    setup = NetworkSetup.read(new Spec(NETWORK + ",replica-gb=0.05"));
    int[] order = {0, 1, 0, 2, 0, 1};
    for (int i = 0; i < order.length; i++) {
      views.add(new Asked(10 + 10 * i, order[i], 19));
    }

    SwarmRun run = play("caching");

    assertThat(seconds(run)).containsExactly(new double[] {2, 2, LOCAL, 2, LOCAL, 2}, within(1e-4));
    assertThat(result(run).peakReplicaBytes()).isEqualTo(2 * SIZE);
    assertThat(result(run).localViews()).isEqualTo(2);
  }

  @Test
  void reservationKeepsSevenOnTimeAndMakesTheEighthWait() {
    crowd(8);

    SwarmRun run = play("aren:high=1");

    assertThat(seconds(run))
        .containsExactly(new double[] {14, 14, 14, 14, 14, 14, 14, 16}, within(1e-4));
    assertThat(result(run).violations()).isEqualTo(1);
  }

  @Test
  void arenAddsAReplicaAboveItsThresholdAndDropsItWhenDemandEnds() {
    // One viewer reserves 14% of the copy's link, and two 28%, which is above 20%.
    crowd(2);

    SwarmRun run = play("aren");

    assertThat(run.videos.get(0).peakCopies).isEqualTo(2);
    assertThat(run.videos.get(0).copies).isEqualTo(1);
    assertThat(run.devices.allReplicas().used()).isZero();
  }

  @Test
  void theDeadlineSchedulerHoldsViewersBackForACopyOnItsWay() {
    // The first has the link alone. Its copy then doubles the bandwidth for the other two.
    crowd(3);

    assertThat(seconds(play("caching:scheduler=deadline")))
        .containsExactly(new double[] {2, 4, 4}, within(1e-4));
  }

  @Test
  void theDeadlineSchedulerAdmitsNoViewThatWouldMakeOthersLate() {
    setup = NetworkSetup.read(new Spec(NETWORK + ",replica-gb=0"));
    crowd(8);

    assertThat(seconds(play("caching:scheduler=deadline")))
        .containsExactly(new double[] {14, 14, 14, 14, 14, 14, 14, 16}, within(1e-4));
  }

  @Test
  void eachStageOfAChainEndsOneChunkAfterTheOneBefore() {
    // Ten chunks of 0.16 s.
    SwarmVideo video = new SwarmVideo(0, 20_000_000, 0);
    Swarm swarm = swarmWith(video);

    new ReplicaPusher(swarm).push(video, 3);

    assertThat(holdersAt(swarm, video, 1.59, 1.61, 1.75, 1.77, 1.91, 1.93))
        .containsExactly(1, 2, 2, 3, 3, 4);
    assertThat(swarm.devices().consumer(0).up.bytesCarried()).isCloseTo(20e6, within(1.0));
  }

  @Test
  void aReplicaAskedForLaterJoinsTheChainUnderWay() {
    SwarmVideo video = new SwarmVideo(0, 20_000_000, 0);
    Swarm swarm = swarmWith(video);
    ReplicaPusher pusher = new ReplicaPusher(swarm);

    pusher.topUp(video, 1, 2);
    swarm.network().runUntil(1);
    pusher.topUp(video, 5, 2);

    assertThat(holdersAt(swarm, video, 1.59, 1.61, 2.59, 2.61, 9)).containsExactly(1, 2, 2, 3, 3);
  }

  @Test
  void theRuleFollowsSteadyDemandAndLetsGoWhenItEnds() {
    // A view a second is two links' worth: four copies at half load, and some for the interval.
    IntStream.range(10, 60).forEach(second -> views.add(new Asked(second, 0, 3 + second % 17)));
    setup = NetworkSetup.read(new Spec(NETWORK.replace("20", "2000")));
    IntStream.range(60, 200).forEach(second -> views.add(new Asked(second, 1, second)));

    SwarmRun run = play("rule");

    assertThat(run.videos.get(1).peakCopies).isBetween(4, 20);
    assertThat(run.videos.get(0).peakCopies).isGreaterThanOrEqualTo(4);
    assertThat(run.videos.get(0).copies).isLessThan(4);
    assertThat(result(run).violations()).isZero();
  }

  @Test
  void amongEquallyFreeHoldersTheViewersOwnDomainComesFirst() {
    Devices devices = new Devices(setup, SwarmRun.stream(1, 1));
    SwarmVideo video = new SwarmVideo(0, SIZE, 0);
    IntStream.range(0, 8)
        .forEach(i -> video.addHolder(devices.addReplica(video, devices.consumer(i))));

    BestSources best =
        BestSources.of(new View(0, video, devices.consumer(19), 0), 3, each -> each.up.nextShare());

    assertThat(best.copies()).hasSize(3).allMatch(copy -> copy.device.domain == 1);
  }

  private Swarm swarmWith(SwarmVideo video) {
    Devices devices = new Devices(setup, SwarmRun.stream(1, 1));
    Swarm swarm =
        new Swarm(
            setup,
            devices,
            new DeadlineScheduler(setup),
            SwarmRun.stream(1, 2),
            new RunCounters(0));
    swarm.upload(video, devices.consumer(0));
    return swarm;
  }

  private static List<Integer> holdersAt(Swarm swarm, SwarmVideo video, double... times) {
    List<Integer> holders = new ArrayList<>();
    for (double time : times) {
      swarm.network().runUntil(time);
      holders.add(video.holders.size());
    }
    return holders;
  }

  private void crowd(int viewers) {
    IntStream.range(0, viewers).forEach(i -> views.add(new Asked(10, 0, 5 + i)));
  }

  private SwarmRun play(String policy) {
    RequestSchedule requests =
        new RequestSchedule(
            1,
            200,
            IntStream.range(0, 3).mapToObj(video -> new NewVideo(0, 0, video, SIZE)).toList(),
            views.stream().mapToDouble(Asked::time).toArray(),
            views.stream().mapToInt(Asked::video).toArray(),
            views.stream().mapToInt(Asked::viewer).toArray());
    DemandSetup unused = DemandSetup.read(new Spec("replication"));
    return SwarmRun.play(setup, requests, Studies.design(policy, setup, unused, 2), Progress.NONE);
  }

  private SchemeResult result(SwarmRun run) {
    return SchemeResult.of("", run, setup, TopVideos.of(run.requests));
  }

  private static double[] seconds(SwarmRun run) {
    float[] bitrates = run.counters.bitrates;
    return IntStream.range(0, bitrates.length)
        .mapToDouble(view -> Float.isNaN(bitrates[view]) ? LOCAL : SIZE * 8.0 / bitrates[view])
        .toArray();
  }

  private static double[] all(int count, double value) {
    return IntStream.range(0, count).mapToDouble(i -> value).toArray();
  }
}
