package io.marquee.simulate.replication;

import io.marquee.place.replication.Action;
import io.marquee.place.replication.Example;
import io.marquee.place.replication.Hermes;
import io.marquee.place.replication.Kernel;
import io.marquee.simulate.replication.swarm.SchemeResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How well Hermes predicts AREN's decisions in a workload that it was not trained on. A figure is
 * null if that workload had no examples for it.
 *
 * @param auc the area under the popularity classifier's ROC curve
 * @param precision the replication classifier's, on popular videos: each action's precision,
 *     weighted by how often AREN takes that action
 */
record ClassifierAccuracy(
    Kernel kernel, @Nullable Double auc, @Nullable Double precision, Roc roc) {

  static ClassifierAccuracy of(Kernel kernel, Hermes hermes, List<Example> examples) {
    Roc roc = Roc.of(scores(hermes, examples, true), scores(hermes, examples, false));
    int[][] counts = new int[Action.values().length][Action.values().length];
    for (Example example : examples) {
      if (example.popular()) {
        counts[example.action().ordinal()][hermes.actionIfPopular(example.features()).ordinal()]++;
      }
    }
    return new ClassifierAccuracy(
        kernel,
        SchemeResult.orNull(roc.area()),
        SchemeResult.orNull(weightedPrecision(counts)),
        roc);
  }

  /** {@code counts[a][p]} is how many examples of class a were predicted to be of class p. */
  static double weightedPrecision(int[][] counts) {
    double sum = 0;
    int total = 0;
    for (int each = 0; each < counts.length; each++) {
      int actual = 0;
      int predicted = 0;
      for (int other = 0; other < counts.length; other++) {
        actual += counts[each][other];
        predicted += counts[other][each];
      }
      sum += (double) actual * counts[each][each] / Math.max(1, predicted);
      total += actual;
    }
    return sum / total;
  }

  private static double[] scores(Hermes hermes, List<Example> examples, boolean popular) {
    return examples.stream()
        .filter(example -> example.popular() == popular)
        .mapToDouble(example -> hermes.popularity(example.features()))
        .toArray();
  }
}
