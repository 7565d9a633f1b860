package io.marquee.simulate.replication;

import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import java.util.List;
import java.util.Map;

/** Runs the workload as the command would. */
final class Studies {
  static final MemoryBudget MEMORY = new MemoryBudget(1L << 30);

  private Studies() {}

  static ReplicationStudy prepare(String workload, long seed, String... policies) {
    Map<Setting, String> settings =
        Map.of(Setting.WORKLOAD, workload, Setting.SEED, Long.toString(seed));
    return new ReplicationStudy(
        new Scenario(settings, List.of(), List.of(policies), List.of()), MEMORY);
  }

  static StudyResult run(String workload, long seed, String... policies) {
    return (StudyResult) prepare(workload, seed, policies).run(Progress.NONE).result();
  }
}
