package io.marquee.forecast.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseLayerTest {
  @ParameterizedTest
  @ValueSource(ints = {4, 5})
  void slopesPassedBackAreThoseOfTheForwardPass(int width) {
    SplittableRandom random = new SplittableRandom(3);
    DenseLayer layer = DenseLayer.random(width, 2, random);
    double[] inputs = random.doubles(width).toArray();
    double[] slopes = new double[width];
    layer.backward(new double[] {2, -3}, slopes);

    double[] before = new double[2];
    double[] after = new double[2];
    for (int i = 0; i < width; i++) {
      layer.forward(inputs, before);
      inputs[i] += 1;
      layer.forward(inputs, after);
      assertThat(slopes[i])
          .isCloseTo(2 * (after[0] - before[0]) - 3 * (after[1] - before[1]), within(1e-12));
    }
  }
}
