package io.marquee.simulate.replication;

import io.marquee.job.Progress;
import io.marquee.place.replication.Example;
import io.marquee.place.replication.Hermes;
import io.marquee.place.replication.Kernel;
import io.marquee.simulate.replication.demand.DemandSetup;
import io.marquee.simulate.replication.demand.RequestGenerator;
import io.marquee.simulate.replication.network.NetworkSetup;
import io.marquee.simulate.replication.swarm.ArenScheme.Thresholds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Trains Hermes on AREN's decisions in a workload of its own, and keeps what it has made. */
final class HermesTrainer {
  private record ModelKey(Thresholds teacher, Kernel kernel) {}

  private final NetworkSetup network;
  private final DemandSetup demand;
  private final long seed;
  private final Map<Thresholds, List<Example>> examples = new HashMap<>();
  private final Map<ModelKey, Hermes> models = new HashMap<>();

  HermesTrainer(NetworkSetup network, DemandSetup demand, long seed) {
    this.network = network;
    this.demand = demand;
    this.seed = seed;
  }

  Hermes train(Thresholds teacher, Kernel kernel, Progress progress) {
    return models.computeIfAbsent(
        new ModelKey(teacher, kernel), course -> new Hermes(examples(teacher, progress), kernel));
  }

  List<Example> examples(Thresholds teacher, Progress progress) {
    return examples.computeIfAbsent(
        teacher,
        key ->
            ArenDecisions.forTraining(
                network, RequestGenerator.generate(demand, network, seed), teacher, progress));
  }
}
