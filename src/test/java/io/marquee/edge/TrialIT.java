package io.marquee.edge;

import static org.assertj.core.api.Assertions.within;

import io.marquee.input.Amount;
import io.marquee.testing.Prerequisites;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds real caches with the agent to a saving at the origin, and the agent to the truth. */
class TrialIT {
  @TempDir private Path folder;

  @Test
  void onSteadyMadeUpDemand() throws Exception {
    Random random = new Random(1);
    Path trace = folder.resolve("views.csv");
    try (Writer out = Files.newBufferedWriter(trace)) {
      out.write("time,video\n");
      for (int i = 0; i < 4000; i++) {
        out.write(1_700_000_000 + 20 * i + ",v" + (int) Math.pow(3000, random.nextDouble()) + "\n");
      }
    }

    check(trace, 100, Duration.ofHours(7));
  }

  @Test
  @Tag("experiment")
  void onRealVideoTraffic() throws Exception {
    check(Prerequisites.sample("traces/iqiyi-areas.csv.gz"), 200, Duration.ofDays(1));
  }

  private void check(Path trace, int videos, Duration warmup) throws Exception {
    Stream.of("varnishd", "varnishncsa", "varnishstat", "nginx").forEach(Prerequisites::program);
    FleetWorkload workload =
        FleetWorkload.read(trace, new Amount(videos, false), 8, Duration.ofDays(30));
    SoftAssertions all = new SoftAssertions();
    for (Map.Entry<String, Trial.Starter> cache : TrialCommand.CACHES.entrySet()) {
      TrialResult real =
          Trial.run(cache.getKey(), cache.getValue(), workload, warmup, "origin", folder);
      double simulated = Trial.simulate(workload, warmup, "origin", real.plainHeldBytes(), folder);
      String figures = real.describe(simulated);
      System.out.println(figures);
      all.assertThat(real.saving())
          .as(figures)
          .isGreaterThanOrEqualTo(0.10)
          .isCloseTo(simulated, within(0.03))
          .isCloseTo(real.agentSaving(), within(0.03));
      all.assertThat(real.guidedHeldBytes()).as(figures).isLessThan(1.02 * real.plainHeldBytes());
      all.assertThat(real.touchesAMiss()).as(figures).isLessThanOrEqualTo(3);
    }
    all.assertAll();
  }
}
