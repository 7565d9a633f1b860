package io.marquee.bench;

import io.marquee.job.MemoryBudget;
import io.marquee.place.replication.ExampleText;
import io.marquee.simulate.replication.ReplicationStudy;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Remakes the examples that live plans train Hermes on. Run it after changing AREN or a feature.
 */
public final class HermesExamples {
  public static final Path FILE =
      Path.of("src/main/resources/io/marquee/place/replication/aren-decisions.csv");

  private HermesExamples() {}

  public static void main(String[] args) throws IOException {
    Files.writeString(FILE, make());
    System.out.println("wrote " + FILE);
  }

  /** The same examples that Hermes learns from in the default simulation. */
  public static String make() {
    Scenario run =
        new Scenario(Map.of(Setting.WORKLOAD, "replication"), List.of(), List.of(), List.of());
    return ExampleText.format(
        new ReplicationStudy(run, MemoryBudget.shareOfHeap(1)).trainingExamples());
  }
}
