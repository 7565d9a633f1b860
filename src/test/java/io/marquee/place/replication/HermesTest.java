package io.marquee.place.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HermesTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource(Kernel.class)
  void everyKernelRanksPopularAboveUnpopular(Kernel kernel) {
    Hermes hermes = new Hermes(clusters(), kernel);

    assertThat(hermes.popularity(point(10, 0))).isGreaterThan(hermes.popularity(point(0, 0)));
  }

  @Test
  void bothStepsTogetherGiveTheAction() {
    Hermes hermes = new Hermes(clusters(), Kernel.RBF);

    assertThat(hermes.decide(point(10, 10))).isEqualTo(Action.INCREASE);
    assertThat(hermes.decide(point(10, 0))).isEqualTo(Action.KEEP);
    assertThat(hermes.decide(point(10, -10))).isEqualTo(Action.DECREASE);
    assertThat(hermes.decide(point(10, 1e6))).as("beyond training").isEqualTo(Action.INCREASE);
  }

  @Test
  void aFeatureCountsByHowMuchOfItTheLabelExplains() {
    List<double[]> rows =
        List.of(
            new double[] {0, 0, 0},
            new double[] {0, 2, 2},
            new double[] {2, 0, 2},
            new double[] {2, 2, 4});

    assertThat(FeatureWeights.of(rows, new double[] {0, 0, 1, 1}).weights())
        .containsExactly(1, 0, 0.5);
  }

  @Test
  void featuresAreTheSameOnAFasterNetwork() {
    Measurements slow = new Measurements(2e7, 5e7, 15e7, 4, 2, 0.5, 30, 2, 60, 4e7);
    // A hundred times the bandwidth, for a video a thousand times the size: ten times as long.
    Measurements fast = new Measurements(2e10, 5e9, 15e9, 40, 2, 5, 30, 20, 600, 4e8);

    double[] expected = slow.features(14e6, 1e8);
    expected[0] += Math.log(100);
    assertThat(fast.features(14e7, 1e10)).containsExactly(expected, within(1e-9));
  }

  @Test
  void theShippedExamplesReadBackAsTheyWereWritten() {
    List<Example> shipped = ShippedExamples.read();

    assertThat(shipped).hasSize(2_500).allMatch(each -> each.features().length == 10);
    assertThat(getClass().getResourceAsStream("aren-decisions.csv"))
        .hasContent(ExampleText.format(shipped));
  }

  /** The first feature tells popular from unpopular, and the second gives the action. */
  private List<Example> clusters() {
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      examples.add(new Example(near(0, 0), false, Action.KEEP));
      examples.add(new Example(near(10, 10), true, Action.INCREASE));
      examples.add(new Example(near(10, 0), true, Action.KEEP));
      examples.add(new Example(near(10, -10), true, Action.DECREASE));
    }
    return examples;
  }

  private double[] near(double first, double second) {
    return point(first + random.nextGaussian(), second + random.nextGaussian());
  }

  private static double[] point(double first, double second) {
    return new double[] {first, second, 0, 0, 0, 0, 0, 0, 0, 0};
  }
}
