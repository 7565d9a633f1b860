package io.marquee.place.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.place.Planning;
import io.marquee.place.request.Live;
import io.marquee.testing.Slow;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Yang and Hajek's system, with each cache held to its own 100 copies. */
class PaperTest {
  @Test
  void theClosedFormsGiveTheKnownTotals() {
    ClosedForms theory = new ClosedForms(RandomSystem.PAPER);
    assertThat(theory.fixedWholeTotalAtLeast()).isCloseTo(21_747, within(1.0));
    assertThat(theory.fixedWholeTotal()).isCloseTo(21_940, within(1.0));
    assertThat(theory.fixedFractionalTotal()).isCloseTo(26_348, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200})
  void oneVideosCurvesLieInThePapersOrder(int viewers) {
    PlacementStudyResult.Curves curves =
        SingleVideoCurves.curves(RandomSystem.PAPER.oneVideo(viewers), 8, 1, done -> {});
    assertThat(curves.fixedWhole()[1]).isCloseTo(4.0 / 50, within(1e-12));
    assertThat(curves.fixedFractional()[10]).isCloseTo(0.8, within(1e-12));
    for (int copies = 1; copies <= 50; copies++) {
      double whole = curves.adaptiveWhole()[copies];
      double better = Math.max(whole, curves.fixedFractional()[copies]);
      assertThat(curves.fixedWhole()[copies])
          .isBetween(curves.fixedWholeLowerBound()[copies], whole);
      assertThat(whole).isLessThanOrEqualTo(curves.adaptiveWholeUpperBound()[copies]);
      assertThat(curves.hybridHull()[copies])
          .isBetween(better - 1e-8, curves.adaptiveFractional()[copies] + 1e-3);
    }
  }

  @Test
  @Slow
  void oneSeedMeetsTheTargets() {
    assertTargets("[1]");
  }

  @Test
  @Tag("experiment")
  void tenSeedsMeetTheTargets() {
    assertTargets("[1,2,3,4,5,6,7,8,9,10]");
  }

  private static void assertTargets(String seeds) {
    String request = "{'type':'placement-study','curveViewers':[],'seeds':" + seeds + "}";
    PlacementStudyResult study = (PlacementStudyResult) Planning.run(request, Live.NONE).result();
    Map<String, double[]> share =
        study.policies().stream()
            .collect(
                Collectors.toMap(
                    PlacementStudyResult.PolicyRow::policy,
                    PlacementStudyResult.PolicyRow::shareOfBound));
    for (int run = 0; run < study.seeds().size(); run++) {
      assertThat(share.get("adaptive-fractional")[run]).isBetween(0.995, 1.0);
      assertThat(share.get("hybrid")[run]).isGreaterThan(0.98);
      assertThat(share.get("adaptive-whole")[run])
          .isGreaterThan(0.956)
          .isGreaterThan(share.get(PlacementStudy.PEELING_ALONE)[run]);
    }
    // Ranking by the demand that came, not by its law, gains the fixed policies about 1%.
    assertThat(Arrays.stream(study.policies().get(0).served())).allMatch(near(21_940));
    assertThat(Arrays.stream(study.policies().get(1).served())).allMatch(near(26_348));
    assertThat(IntStream.range(0, 2000).filter(rank -> study.fractionalByRank()[rank]))
        .as("the paper spreads roughly the top 100")
        .contains(0, 10, 40)
        .allMatch(rank -> rank < 300);
  }

  private static Predicate<Double> near(double expected) {
    return served -> Math.abs(served / expected - 1) < 0.03;
  }
}
