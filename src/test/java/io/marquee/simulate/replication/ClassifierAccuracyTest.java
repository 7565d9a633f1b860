package io.marquee.simulate.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ClassifierAccuracyTest {
  @Test
  void theCurveStepsThroughTheScoresFromTheTop() {
    Roc roc = Roc.of(new double[] {4, 2}, new double[] {3, 1});

    assertThat(roc.falsePositiveRates()).startsWith(0, 0, 0.5, 0.5, 1);
    assertThat(roc.truePositiveRates()).startsWith(0, 0.5, 0.5, 1, 1);
    assertThat(roc.area()).isEqualTo(0.75);
  }

  @Test
  void theAreaIsTheShareOfPairsInOrderWithTiesAsHalves() {
    Random random = new Random(1);
    double[] positives = random.ints(300, 5, 30).asDoubleStream().toArray();
    double[] negatives = random.ints(500, 0, 20).asDoubleStream().toArray();
    double inOrder = 0;
    for (double positive : positives) {
      for (double negative : negatives) {
        inOrder += (1 + Math.signum(positive - negative)) / 2;
      }
    }

    assertThat(Roc.of(positives, negatives).area()).isCloseTo(inOrder / 150_000, within(1e-12));
  }

  @Test
  void withAClassMissingThereIsNoArea() {
    assertThat(Roc.of(new double[0], new double[] {1}).area()).isNaN();
  }

  @Test
  void precisionIsWeightedByHowOftenEachClassOccurs() {
    // Precisions of 8/10 and 3/5, for classes of 10 and 4; the third is never predicted.
    int[][] counts = {{8, 2, 0}, {1, 3, 0}, {1, 0, 0}};

    assertThat(ClassifierAccuracy.weightedPrecision(counts))
        .isCloseTo((10 * 0.8 + 4 * 0.6) / 15, within(1e-12));
  }
}
