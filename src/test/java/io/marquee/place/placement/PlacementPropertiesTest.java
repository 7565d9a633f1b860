package io.marquee.place.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.place.Planning;
import io.marquee.place.placement.solver.AdaptiveWhole;
import io.marquee.place.placement.solver.Allocation;
import io.marquee.place.placement.solver.PlacementPolicy;
import io.marquee.place.placement.solver.PlacementProblem;
import io.marquee.place.placement.solver.PrimalDual;
import io.marquee.place.placement.solver.StorageLimits;
import io.marquee.testing.Slow;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class PlacementPropertiesTest {
  @ParameterizedTest
  @EnumSource
  @Slow
  void everyPlanFitsAndServesWhatItSays(PlacementPolicy policy) {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      Instance instance =
          Instance.random(
              random, random.nextInt(1, 9), random.nextInt(1, 20), random.nextInt(1, 150));
      JsonNode plan = Planning.plan(instance.toRequest(policy.label()));
      double[][] fractions = fractions(instance, plan);
      for (int cache = 0; cache < fractions.length; cache++) {
        BigDecimal used = BigDecimal.ZERO;
        for (int video = 0; video < fractions[cache].length; video++) {
          BigDecimal weight = BigDecimal.valueOf(instance.weight(cache, video));
          used = used.add(BigDecimal.valueOf(fractions[cache][video]).multiply(weight));
        }
        assertThat(used).isLessThanOrEqualTo(BigDecimal.valueOf(instance.capacity()[cache]));
      }
      assertThat(plan.get("served").asDouble())
          .isCloseTo(instance.served(fractions), within(1e-7))
          .isLessThanOrEqualTo(plan.get("upperBound").asDouble());
      if (policy == PlacementPolicy.FIXED_WHOLE || policy == PlacementPolicy.ADAPTIVE_WHOLE) {
        assertThat(plan.findValues("fraction")).allMatch(fraction -> fraction.asDouble() == 1);
      }
      if (policy == PlacementPolicy.ADAPTIVE_FRACTIONAL) {
        assertThat(plan.get("shareOfBound").asDouble()).isGreaterThan(0.9998);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  @Slow
  void theSameDemandInAnyOrderGivesTheSamePlan(PlacementPolicy policy) {
    Random random = new Random(2);
    for (int trial = 0; trial < 10; trial++) {
      Instance instance = Instance.random(random, 6, 15, 100);
      JsonNode first = Planning.plan(instance.toRequest(policy.label()));
      Collections.shuffle(instance.rows(), random);
      assertThat(Planning.plan(instance.toRequest(policy.label())).get("placements"))
          .isEqualTo(first.get("placements"));
    }
  }

  @Test
  void theBoundIsNeverBelowTheBruteForceOptimum() {
    Random random = new Random(3);
    int optimal = 0;
    for (int trial = 0; trial < 200; trial++) {
      Instance instance = Instance.random(random, 3, 3, random.nextInt(1, 12));
      JsonNode plan = Planning.plan(instance.toRequest("adaptive-whole"));
      double whole = instance.bruteForce(1);
      assertThat(plan.get("upperBound").asDouble())
          .isGreaterThanOrEqualTo(instance.bruteForce(2) * (1 - 1e-11));
      assertThat(plan.get("served").asDouble()).isBetween(whole / 2, whole + 1e-9);
      optimal += plan.get("served").asDouble() > whole - 1e-9 ? 1 : 0;
    }
    assertThat(optimal).isGreaterThan(190);
  }

  @Test
  void theBoundHoldsWhenTheSolverStopsFarFromTheOptimum() {
    PlacementProblem problem = new RandomSystem(15_000, 50, 4, 500, 0.8, 20).draw(1);
    PrimalDual.Solution rough =
        PrimalDual.solve(problem, StorageLimits.perCache(problem), 0.9, d -> {});
    PrimalDual.Solution close = PlacementPolicy.optimum(problem, done -> {});
    assertThat(rough.served()).isLessThan(0.999 * close.served());
    assertThat(rough.upperBound()).isGreaterThan(close.served());
  }

  @Test
  void searchNeverLosesToPeelingNorTheHybridToWholeCopies() {
    for (int seed = 0; seed < 10; seed++) {
      PlacementProblem problem = new RandomSystem(500, 8, 1 + seed % 4, 40, 0.8, 4).draw(seed);
      double peeled = new AdaptiveWhole(problem, new Allocation(problem)).served();
      double searched = AdaptiveWhole.place(problem, done -> {}).served();
      PrimalDual.Solution optimum = PlacementPolicy.optimum(problem, done -> {});
      double hybrid = PlacementPolicy.HYBRID.place(problem, optimum, done -> {}).served();
      assertThat(searched).isBetween(peeled, hybrid);
    }
  }

  private static double[][] fractions(Instance instance, JsonNode plan) {
    double[][] fractions = new double[instance.capacity().length][instance.size().length];
    for (JsonNode placement : plan.get("placements")) {
      double[] cache = fractions[placement.get("cache").asInt()];
      int video = placement.get("video").asInt();
      assertThat(cache[video]).as("listed once").isZero();
      cache[video] = placement.get("fraction").asDouble();
      assertThat(cache[video]).isPositive().isLessThanOrEqualTo(1);
    }
    return fractions;
  }
}
