package io.marquee.simulate.replication.swarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.marquee.input.Spec;
import io.marquee.job.Progress;
import io.marquee.simulate.replication.Studies;
import io.marquee.simulate.replication.demand.DemandSetup;
import io.marquee.simulate.replication.demand.RequestGenerator;
import io.marquee.simulate.replication.demand.RequestSchedule;
import io.marquee.simulate.replication.demand.TopVideos;
import io.marquee.simulate.replication.network.NetworkSetup;
import io.marquee.testing.Slow;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every scheme, on networks small enough for links and disks to fill. */
class ConservationTest {
  private static final List<String> NETWORKS =
      List.of(
          "replication:consumers=60,rate=12,duration=3m,day=10s,replica-gb=0.05,consumer-gb=0.17"
              + ",operator-gb=0.2,operator-mbps=300,max-size-mb=45",
          "replication:consumers=25,rate=10,duration=2m,day=5s,replica-gb=0.1,initial-copies=3"
              + ",max-sources=2,size-shape=1.2,max-size-mb=150,operator-mbps=20,domains=3",
          "replication:consumers=40,rate=8,duration=2m,operators=0,initial-copies=1,chunk-mb=7"
              + ",replica-gb=0.06");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "caching",
        "caching:scheduler=deadline",
        "aren",
        "hermes",
        "rule",
        "hermes:scheduler=random,d=13"
      })
  @Slow
  void nothingExceedsItsCapacityAndEveryByteSentArrives(String policy) {
    double fullestLink = 0;
    double fullestDisk = 0;
    for (String network : NETWORKS) {
      Spec spec = new Spec(network);
      NetworkSetup setup = NetworkSetup.read(spec);
      DemandSetup demand = DemandSetup.read(spec);
      SwarmRun.Design design = Studies.design(policy, setup, demand, 0);
      for (long seed = 1; seed <= 3; seed++) {
        RequestSchedule requests = RequestGenerator.generate(demand, setup, seed);
        SwarmRun run = SwarmRun.play(setup, requests, design, Progress.NONE);

        assertEveryViewEnded(run, setup);
        assertBytesBalance(run, setup);
        assertDisksBalance(run);
        SchemeResult result = SchemeResult.of(policy, run, setup, TopVideos.of(requests));
        fullestLink = Math.max(fullestLink, result.peakLinkUtilisation());
        fullestDisk = Math.max(fullestDisk, result.peakDiskUtilisation());
      }
    }
    // The lower bounds show that the limits were really tried.
    assertThat(fullestLink).isBetween(0.999, 1.0);
    assertThat(fullestDisk).isBetween(0.95, 1.0);
  }

  private static void assertEveryViewEnded(SwarmRun run, NetworkSetup setup) {
    assertThat(run.videos).allMatch(video -> video.viewers() == 0);
    assertThat(run.videos).allMatch(video -> video.holders.size() == video.copies);
    assertThat(run.counters.mostSources).isBetween(1, setup.maxSources());
    for (float bitrate : run.counters.bitrates) {
      assertThat(bitrate > setup.consumerBandwidth() * 1.000_001).isFalse();
    }
  }

  /** The links integrate their own load over time; what is owed comes from the workload. */
  private static void assertBytesBalance(SwarmRun run, NetworkSetup setup) {
    long owed = run.counters.bytesPushed;
    for (SwarmVideo video : run.videos) {
      owed += video.size * (setup.initialCopies() - 1);
    }
    for (int view = 0; view < run.requests.viewCount(); view++) {
      if (!Float.isNaN(run.counters.bitrates[view])) {
        owed += run.videos.get(run.requests.viewedVideos()[view]).size;
      }
    }
    List<Device> devices = run.devices.all();
    double sent = devices.stream().mapToDouble(device -> device.up.bytesCarried()).sum();
    double received = devices.stream().mapToDouble(device -> device.down.bytesCarried()).sum();
    assertThat(run.counters.bytesArrived).isEqualTo(owed);
    assertThat(sent).isCloseTo(owed, withinPercentage(1e-7));
    assertThat(received).isCloseTo(owed, withinPercentage(1e-7));
  }

  private static void assertDisksBalance(SwarmRun run) {
    for (Device device : run.devices.all()) {
      long held = device.replicas.keySet().stream().mapToLong(video -> video.size).sum();
      assertThat(device.replicaDisk.used()).isEqualTo(held);
    }
    assertThat(run.devices.allReplicas().used())
        .isEqualTo(run.videos.stream().mapToLong(video -> video.size * video.replicas()).sum());
  }
}
