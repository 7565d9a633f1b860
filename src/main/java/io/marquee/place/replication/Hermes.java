package io.marquee.place.replication;

import io.marquee.input.BadInputException;
import java.util.List;

/**
 * Hermes's two classifiers. A one-class SVM learns what requests for unpopular videos look like,
 * and calls anything else popular. For those, a multi-class SVM picks the action. Thread-safe.
 */
public final class Hermes {
  /** The paper's d: how many copies an increase adds. */
  public static final int DEFAULT_STEP = 7;

  public static final int MAX_STEP = 100;

  // Chosen on seeds 101 to 108, which no published figure uses.
  private static final double OUTLIER_SHARE = 0.1;
  private static final double POPULARITY_GAMMA = 0.3;
  private static final double ACTION_GAMMA = 0.1;
  private static final double ACTION_COST = 30;

  private final FeatureScale scale;
  private final Svm popularity;
  private final FeatureWeights relevance;
  private final Svm actions;

  /**
   * Trains both classifiers. The time grows with the square of the number of examples.
   *
   * @throws BadInputException unless there are both popular and unpopular examples
   */
  public Hermes(List<Example> examples, Kernel kernel) {
    List<Example> unpopular = examples.stream().filter(example -> !example.popular()).toList();
    List<Example> popular = examples.stream().filter(Example::popular).toList();
    if (unpopular.isEmpty() || popular.isEmpty()) {
      throw new BadInputException(
          "Hermes has nothing to learn from: in the training workload AREN gave extra copies to "
              + (popular.isEmpty() ? "no video; raise" : "every video; lower")
              + " the load, or leave hermes out");
    }
    this.scale = new FeatureScale(examples);
    this.popularity = Svm.oneClass(rows(unpopular), kernel, POPULARITY_GAMMA, OUTLIER_SHARE);
    double[] labels = popular.stream().mapToDouble(each -> each.action().ordinal()).toArray();
    List<double[]> rows = rows(popular);
    this.relevance = FeatureWeights.of(rows, labels);
    List<double[]> weighted = rows.stream().map(relevance::weigh).toList();
    this.actions = Svm.multiClass(weighted, labels, kernel, ACTION_GAMMA, ACTION_COST);
  }

  /** Above zero for a popular video; higher is surer. */
  public double popularity(double[] features) {
    return popularity.novelty(scale.apply(features));
  }

  boolean isPopular(double[] features) {
    return popularity(features) > 0;
  }

  /** The second classifier's answer, which means something only for a popular video. */
  public Action actionIfPopular(double[] features) {
    return Action.values()[actions.classify(relevance.weigh(scale.apply(features)))];
  }

  /** Both steps. An unpopular video needs no extra copy, so any that it has should go. */
  public Action decide(double[] features) {
    return isPopular(features) ? actionIfPopular(features) : Action.DECREASE;
  }

  private List<double[]> rows(List<Example> examples) {
    return examples.stream().map(example -> scale.apply(example.features())).toList();
  }
}
