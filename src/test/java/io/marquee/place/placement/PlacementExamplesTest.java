package io.marquee.place.placement;

import static io.marquee.place.Planning.plan;
import static io.marquee.place.Planning.videos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.marquee.job.Work;
import io.marquee.place.FixedLive;
import io.marquee.place.Planning;
import io.marquee.place.placement.solver.PlacementPolicy;
import io.marquee.place.placement.solver.ServiceCurves;
import io.marquee.place.placement.solver.ServiceCurves.Point;
import io.marquee.place.request.Live;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class PlacementExamplesTest {
  /** Two videos, each with a viewer for every pair of three caches that hold one video each. */
  private static final String TRIANGLE =
      """
      {'type':'placement','policy':'%s',
       'caches':[{'id':'x','capacity':1},{'id':'y','capacity':1},{'id':'z','capacity':1}],
       'demand':[{'video':'a','caches':['x','y']},{'video':'b','caches':['x','y']},
                 {'video':'a','caches':['y','z']},{'video':'b','caches':['y','z']},
                 {'video':'a','caches':['x','z']},{'video':'b','caches':['x','z']}]}""";

  @ParameterizedTest
  @CsvSource({
    "fixed-whole,5",
    "adaptive-whole,5",
    "fixed-fractional,6",
    "adaptive-fractional,6",
    "hybrid,6"
  })
  void halvesServeEveryoneWhereWholeCopiesCannot(String policy, double served) {
    JsonNode plan = plan(TRIANGLE.formatted(policy));
    assertThat(plan.get("served").asDouble()).isCloseTo(served, within(1e-7));
    assertThat(plan.get("upperBound").asDouble()).isEqualTo(6);
  }

  @Test
  void searchUndoesAGreedyMistake() {
    // Peeling puts a in x, the only cache that b's viewers reach, and serves 10.
    JsonNode plan =
        plan(
            """
            {'type':'placement','caches':[{'id':'x','capacity':1},{'id':'y','capacity':1}],
             'demand':[{'video':'a','caches':['x','y'],'viewers':10},
                       {'video':'b','caches':['x'],'viewers':9}]}""");
    assertThat(videos(plan.get("placements"))).containsExactly("b", "a");
    assertThat(plan.get("served").asDouble()).isEqualTo(19);
  }

  @ParameterizedTest
  @CsvSource({"adaptive-whole,9", "adaptive-fractional,10.1"})
  void sizesMakeItAKnapsack(String policy, double served) {
    JsonNode plan =
        plan(
            """
            {'type':'placement','policy':'%s','caches':[{'id':'x','capacity':'10GB'}],
             'sizes':{'clip':'1GB','film':'10GB'},
             'demand':[{'video':'clip','caches':['x'],'viewers':2},
                       {'video':'film','caches':['x'],'viewers':9}]}"""
                .formatted(policy));
    assertThat(plan.get("served").asDouble()).isCloseTo(served, within(1e-6));
    assertThat(plan.get("upperBound").asDouble()).isBetween(10.1, 10.100001);
  }

  @ParameterizedTest
  @EnumSource
  void aCacheOfNoCapacityIsOutOfReach(PlacementPolicy policy) {
    String request =
        """
        {'type':'placement','policy':'%s','caches':[{'id':'x','capacity':0},{'id':'y','capacity':%d}],
         'demand':[{'video':'a','caches':['x','y','y'],'viewers':2.5},
                   {'video':'b','caches':['x'],'viewers':7}]}""";
    JsonNode plan = plan(request.formatted(policy.label(), 1));
    assertThat(plan.get("placements").toString())
        .isEqualTo("[{\"cache\":\"y\",\"video\":\"a\",\"fraction\":1.0}]");
    assertThat(plan.get("upperBound").asDouble()).isEqualTo(2.5);
    assertThat(plan.get("viewers").asDouble()).isEqualTo(9.5);

    JsonNode nothing = plan(request.formatted(policy.label(), 0));
    assertThat(nothing.get("placements")).isEmpty();
    assertThat(nothing.get("upperBound").asDouble()).isZero();
  }

  @Test
  void demandComesFromTheForecastAndAVideoWithoutASizeIsNamed() {
    JsonNode plan =
        plan(
            """
            {'type':'placement','horizon':'1h','reach':{'east':['x','y'],'west':['y']},
             'caches':[{'id':'x','capacity':'100B'},{'id':'y','capacity':'100B'}]}""",
            FixedLive.TWO_NODES);
    assertThat(videos(plan.get("placements"))).containsExactly("a", "c", "b");
    assertThat(plan.get("served").asDouble()).isEqualTo(10 + 11 + 6);
    assertThat(plan.get("viewers").asDouble()).isEqualTo(30);
    assertThat(plan.get("missingSizes").toString()).isEqualTo("[\"d\"]");
  }

  @Test
  void withoutAMapANodeReachesTheCacheOfItsName() {
    JsonNode plan =
        plan("{'type':'placement','caches':[{'id':'west','capacity':1}]}", FixedLive.TWO_NODES);
    assertThat(videos(plan.get("placements"))).containsExactly("c");
    assertThat(plan.get("warnings").toString()).contains("'east'");
  }

  @Test
  void theHullBridgesFromWholeCopiesToTheFractionalCorner() {
    Point first = new Point(1, 5, 1);
    Point spread = new Point(2.5, 10, 0.25);
    List<Point> whole =
        List.of(Point.NOTHING, first, new Point(2, 8, 1), new Point(3, 9, 1), new Point(4, 10, 1));
    assertThat(ServiceCurves.concaveHull(whole, List.of(spread)))
        .containsExactly(Point.NOTHING, first, spread);
  }

  @Test
  void aPlanStopsWhenItIsCancelled() {
    Work work = Planning.prepare(TRIANGLE.formatted("hybrid"), Live.NONE);
    assertThatThrownBy(
            () ->
                work.run(
                    (step, done) -> {
                      if (done > 0.8) {
                        throw new CancellationException();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
  }
}
