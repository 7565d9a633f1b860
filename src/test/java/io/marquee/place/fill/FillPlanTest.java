package io.marquee.place.fill;

import static io.marquee.place.Planning.videos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.place.FixedLive;
import io.marquee.place.Planning;
import io.marquee.place.request.Live;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** East expects a 10, b 6, c 3 and d 1 requests an hour; west expects c 8 and a 2. */
class FillPlanTest {
  @Test
  void listsWhatToAddKeepAndRemove() {
    JsonNode plan = east("'capacity':'150B','holding':['b','c']");
    assertThat(videos(plan.get("add"))).containsExactly("a");
    assertThat(videos(plan.get("keep"))).containsExactly("b");
    assertThat(videos(plan.get("remove"))).containsExactly("c");
    assertThat(plan.at("/add/0/size").asLong()).isEqualTo(100);
    assertThat(plan.get("bytesToMove").asLong()).isEqualTo(100);
    assertThat(plan.get("expectedHitRatioBefore").asDouble()).isEqualTo(9.0 / 20);
    assertThat(plan.get("expectedHitRatioAfter").asDouble()).isEqualTo(16.0 / 20);
  }

  @Test
  void aShortHorizonDoesNotRepayASwap() {
    String fields = "'capacity':1,'holding':['b'],'horizon':'%s'";
    assertThat(east(fields.formatted("15m")).get("add")).isEmpty();
    assertThat(videos(east(fields.formatted("16m")).get("add"))).containsExactly("a");
  }

  @Test
  void theBudgetGoesToTheMostValuableAndTheRestIsCounted() {
    JsonNode plan = east("'capacity':3,'fillBudget':1");
    assertThat(videos(plan.get("add"))).containsExactly("a");
    assertThat(plan.at("/nodes/0/deferred").asInt()).isEqualTo(2);
    assertThat(plan.get("warnings").toString()).contains("fill budget");
  }

  @Test
  void pinnedVideosComeFirstWhateverTheirDemand() {
    JsonNode plan = east("'capacity':3,'pinned':['premiere','d'],'holding':['d','c']");
    assertThat(videos(plan.get("add"))).containsExactly("premiere", "a");
    assertThat(videos(plan.get("keep"))).containsExactly("d");
    assertThat(plan.get("bytesToMove").isNull()).isTrue();
    assertThat(plan.get("warnings").toString())
        .contains("bytes to move")
        .doesNotContain("left out");
    assertThat(plan.get("missingSizes").toString()).isEqualTo("[\"premiere\"]");
  }

  @Test
  void aMissingSizeIsNamedUntilItIsGiven() {
    JsonNode plan = east("'capacity':'1TB','holding':['forgotten']");
    assertThat(videos(plan.get("add"))).containsExactly("a", "b", "c");
    assertThat(videos(plan.get("remove"))).containsExactly("forgotten");
    assertThat(plan.get("missingSizes").toString()).isEqualTo("[\"d\",\"forgotten\"]");
    assertThat(east("'capacity':'1TB','sizes':{'d':'3GiB'}").at("/add/3/size").asLong())
        .isEqualTo(3L << 30);
    assertThat(east("'capacity':'1TB','defaultSize':7").get("bytesToMove").asLong()).isEqualTo(207);
  }

  @Test
  void roomLeftEmptyIsExplainedAndAFreeFillTakesIt() {
    JsonNode plan = east("'capacity':9,'horizon':'1h'");
    assertThat(videos(plan.get("add"))).containsExactly("a", "b", "c");
    assertThat(plan.get("warnings").toString()).contains("would not repay their fill: 1");
    assertThat(east("'capacity':9,'horizon':'1h','fillCost':0").get("add")).hasSize(4);
  }

  @Test
  void savingRequestsFavoursSmallVideos() {
    String request =
        """
        {'type':'fill','capacity':'10GB',%s'demand':[{'video':'film','requests':9,'size':'10GB'},
         {'video':'x','requests':6,'size':'1GB'},{'video':'y','requests':6,'size':'1GB'}]}""";
    assertThat(videos(Planning.plan(request.formatted("")).get("add"))).containsExactly("film");
    assertThat(videos(Planning.plan(request.formatted("'save':'requests',")).get("add")))
        .containsExactly("x", "y");
  }

  @Test
  void withoutANodeEveryNodeIsPlanned() {
    JsonNode plan =
        Planning.plan(
            "{'type':'fill','capacity':{'east':2,'west':1},'holding':{'west':['a']}}",
            FixedLive.TWO_NODES);
    assertThat(plan.get("add").findValuesAsString("node")).containsExactly("east", "east", "west");
    assertThat(videos(plan.get("add"))).containsExactly("a", "b", "c");
    assertThat(videos(plan.get("remove"))).containsExactly("a");
    assertThat(plan.get("expectedHitRatioAfter").asDouble()).isEqualTo(24.0 / 30);
  }

  @Test
  void aCapacityOfZeroEmptiesTheCache() {
    assertThat(videos(east("'capacity':0,'holding':['c','a']").get("remove")))
        .containsExactly("a", "c");
  }

  @Test
  void listsUrlsOneALineAndNeverLeavesOneOut() {
    String request =
        """
        {'type':'fill','capacity':9,%s'demand':[{'video':'x','requests':9,'url':'/x\\n y.mp4'},
         {'video':'/shows/é 1.mp4','requests':8},{'video':'007?','requests':7}]}""";
    assertThat(result(request.formatted("'urlTemplate':'/v/{video}',")).urls("add", null))
        .isEqualTo("/x%0A%20y.mp4\n/v//shows/%C3%A9%201.mp4\n/v/007%3F\n");
    assertThatThrownBy(() -> result(request.formatted("")).urls("add", null))
        .hasMessageContaining("no URL is known for '007?';");
  }

  @Test
  void anIdIsItsOwnUrlOnlyIfItNamesAFile() {
    JsonNode plan =
        Planning.plan(
            """
            {'type':'fill','capacity':2,
             'demand':[{'video':'/films/a.mp4','requests':9},{'video':'/vod/b','requests':8}]}""");
    assertThat(plan.at("/add/0/url").asString()).isEqualTo("/films/a.mp4");
    assertThat(plan.at("/add/1/url").isNull()).isTrue();
  }

  @Test
  void aHeldIdMatchesHoweverItsAccentsAreEncoded() {
    String request = "{'type':'fill','capacity':1,'holding':['e\\u0301'],'demand':[%s]}";
    JsonNode plan = Planning.plan(request.formatted("{'video':'é','requests':9}"));
    assertThat(videos(plan.get("keep"))).containsExactly("é");
  }

  private static FillResult result(String request) {
    return FillResult.of(Planning.run(request, Live.NONE));
  }

  private static JsonNode east(String fields) {
    return Planning.plan("{'type':'fill','node':'east'," + fields + "}", FixedLive.TWO_NODES);
  }
}
