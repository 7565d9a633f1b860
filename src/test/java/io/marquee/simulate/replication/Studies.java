package io.marquee.simulate.replication;

import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.replication.demand.DemandSetup;
import io.marquee.simulate.replication.network.NetworkSetup;
import io.marquee.simulate.replication.swarm.SwarmRun;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import java.util.List;
import java.util.Map;

/** Runs the workload as the command would. */
public final class Studies {
  static final MemoryBudget MEMORY = new MemoryBudget(1L << 30);

  private Studies() {}

  static ReplicationStudy prepare(String workload, long seed, String... policies) {
    Map<Setting, String> settings =
        Map.of(Setting.WORKLOAD, workload, Setting.SEED, Long.toString(seed));
    return new ReplicationStudy(
        new Scenario(settings, List.of(), List.of(policies), List.of()), MEMORY);
  }

  public static SwarmRun.Design design(
      String policy, NetworkSetup network, DemandSetup demand, long trainingSeed) {
    HermesTrainer trainer = new HermesTrainer(network, demand, trainingSeed);
    return SchemeSpec.parse(policy).design(trainer, Progress.NONE);
  }

  static ReplicationStudyResult run(String workload, long seed, String... policies) {
    return (ReplicationStudyResult) prepare(workload, seed, policies).run(Progress.NONE).result();
  }
}
