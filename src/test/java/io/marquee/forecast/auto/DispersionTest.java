package io.marquee.forecast.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DispersionTest {
  @Test
  void aSmallForecastGetsTheFewestCountsThatHoldNineTenths() {
    // With φ = 1/4 and mean 1, the counts 0, 1, 2, 3 have 0.41, 0.33, 0.16 and 0.07.
    assertThat(new Dispersion().around(1)).isEqualTo(new Dispersion.Range(0, 2));
    assertThat(new Dispersion().around(0)).isEqualTo(new Dispersion.Range(0, 0));
  }

  @ParameterizedTest
  @CsvSource({"8,0.5", "20,0.1", "300,0.02", "300,0.6", "1000000,0.1"})
  void learnsToCoverNineOutcomesInTen(double mean, double error) {
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(5L);
    var normal = ZigguratSampler.NormalizedGaussian.of(random);
    Dispersion dispersion = new Dispersion();
    int inside = 0;
    for (int period = 0; period < 400; period++) {
      List<Dispersion.Outcome> outcomes = new ArrayList<>();
      for (int i = 0; i < 20; i++) {
        double rate = mean * Math.exp(error * normal.sample() - error * error / 2);
        double requests = PoissonSampler.of(random, rate).sample();
        inside += period >= 100 && dispersion.around(mean).contains(requests) ? 1 : 0;
        outcomes.add(new Dispersion.Outcome(mean, requests));
      }
      dispersion.learn(outcomes);
    }
    assertThat(inside / 6000.0).isBetween(0.88, 0.92);
  }
}
