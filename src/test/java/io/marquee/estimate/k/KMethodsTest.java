package io.marquee.estimate.k;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.testing.Slow;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KMethodsTest {
  /** MIPD's distance, from actual Poisson arrivals. */
  private static double distance(long k, double rate, SplittableRandom random) {
    double age = 0;
    double sum = 0;
    for (long j = 0; j < k; j++) {
      age += random.nextExponential() / rate;
      sum += age;
    }
    return sum;
  }

  private static double shareInOrder(long k, double ratio, int trials) {
    SplittableRandom random = new SplittableRandom(7);
    return IntStream.range(0, trials)
            .filter(trial -> distance(k, ratio, random) < distance(k, 1, random))
            .count()
        / (double) trials;
  }

  @ParameterizedTest
  @CsvSource({"1,2,.6667,.6667", "5,2,.9689,.8340", "10,1.5,.9828,.7870", "100,1.1,1,.7206"})
  void trialsSideWithTheTrueProbabilityAndNotThePapers(
      int k, double ratio, double claimed, double actual) {
    assertThat(KMethods.claimedConfidence(k, ratio)).isCloseTo(claimed, within(1e-4));
    assertThat(KMethods.actualConfidence(k, ratio)).isCloseTo(actual, within(1e-4));
    assertThat(shareInOrder(k, ratio, 100_000)).isCloseTo(actual, within(0.005));
  }

  @Test
  void theGammaFormTakesOverWithoutAStep() {
    assertThat(PairOrder.gammaForm(2000, 1.03))
        .isCloseTo(PairOrder.actual(2000, 1.03), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"5,18,.649,40,206", "20,66,.577,153,2875", "200,642,.525,1519,275099"})
  void theOrderMethodsGiveTheKnownFigures(
      int c, long exact, double itsConfidence, long chernoff, long pairwise) {
    KMethods methods = KMethods.of(DemandCurve.zipf(c, 5000, 0.8), 0.9, 0.9);
    assertThat(methods.paperExact().k()).isEqualTo(exact);
    assertThat(methods.paperExact().actualConfidence()).isCloseTo(itsConfidence, within(1e-3));
    assertThat(methods.paperChernoff().k()).isEqualTo(chernoff);
    assertThat(methods.pairwise().k()).isEqualTo(pairwise);
  }

  @Test
  void trialsConfirmThePairwiseConfidence() {
    long k = KMethods.of(DemandCurve.zipf(5, 100, 0.8), 0.9, 0.9).pairwise().k();
    assertThat(shareInOrder(k, Math.pow(1.2, 0.8), 20_000)).isCloseTo(0.9, within(0.007));
  }

  @ParameterizedTest
  @CsvSource({"200,5000,0.8,0.99,0.9", "10,300,1.1,0.97,0.8", "50,1000,0.4,0.95,0.95"})
  @Slow
  void trialsOfWholeCachesConfirmTheRecommendation(
      int c, int videos, double alpha, double retain, double confidence) {
    var advice = KMethods.of(DemandCurve.zipf(c, videos, alpha), confidence, retain).hitRatio();
    double[] rates =
        IntStream.rangeClosed(1, videos).mapToDouble(r -> Math.pow(r, -alpha)).toArray();

    assertThat(advice.actualConfidence()).isGreaterThanOrEqualTo(confidence);
    assertThat(shareKeeping(retain, advice.k(), c, rates))
        .isCloseTo(advice.actualConfidence(), within(0.04));
    assertThat(shareKeeping(retain, advice.k() * 3 / 4, c, rates)).isLessThan(confidence);
  }

  private static double shareKeeping(double retain, long k, int c, double[] rates) {
    SplittableRandom random = new SplittableRandom(11);
    double perfect = Arrays.stream(rates, 0, c).sum();
    int trials = 600;
    int kept = 0;
    for (int trial = 0; trial < trials; trial++) {
      double held =
          Arrays.stream(rates)
              .mapToObj(rate -> new double[] {distance(k, rate, random), rate})
              .sorted(Comparator.comparingDouble(video -> video[0]))
              .limit(c)
              .mapToDouble(video -> video[1])
              .sum();
      kept += held >= retain * perfect ? 1 : 0;
    }
    return (double) kept / trials;
  }

  @Test
  void thePapersSystemNeedsAboutThirtyOne() {
    var advice = KMethods.of(DemandCurve.zipf(200, 5000, 0.8), 0.9, 0.99).hitRatio();
    assertThat(advice.k()).isBetween(29L, 33L);
    assertThat(advice.perfectHitRatio()).isCloseTo(0.4341, within(1e-4));
  }

  @Test
  void measuredDemandGivesNearlyWhatItsLawGives() {
    var random = RandomSource.XO_RO_SHI_RO_128_PP.create(3L);
    double[] counts =
        IntStream.rangeClosed(1, 5000)
            .mapToDouble(
                r -> PoissonDistribution.of(5e4 * Math.pow(r, -0.8)).createSampler(random).sample())
            .toArray();
    DemandCurve measured = DemandCurve.measured(200, counts);
    assertThat(measured.slope()).isCloseTo(0.8, within(0.03));
    assertThat(KMethods.of(measured, 0.9, 0.99).hitRatio().k()).isBetween(28L, 34L);
  }

  @Test
  void evenDemandOrACacheThatHoldsEverythingNeedsOneRequestAndHasNoOrder() {
    for (DemandCurve demand :
        new DemandCurve[] {
          DemandCurve.zipf(20, 100, 0),
          DemandCurve.measured(2, new double[] {4, 4, 4, 4}),
          DemandCurve.measured(20, new double[] {5, 1, 3})
        }) {
      KMethods methods = KMethods.of(demand, 0.9, 0.99);
      assertThat(methods.hitRatio().k()).isEqualTo(1);
      assertThat(methods.pairwise().k()).isNull();
      assertThat(methods.paperChernoff().k()).isNull();
    }
  }

  @Test
  void aBillionVideosTakeFewGroups() {
    assertThat(DemandCurve.zipf(100_000, 1_000_000_000, 0.8).groups()).hasSizeLessThan(1000);
  }
}
