package io.marquee.place;

import static io.marquee.place.Planning.videos;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Plans through the real jar, over HTTP and from the command line. */
class PlansIT {
  @AutoClose private static RunningService service;
  @TempDir private Path folder;

  @BeforeAll
  static void startAndSendAnHourOfDemand() throws Exception {
    service = new RunningService();
    StringBuilder events = new StringBuilder("time,node,video,count,size\n");
    for (long time = 1_700_000_000; time < 1_700_003_600; time += 60) {
      events.append(
          "T,east,a,20,600\nT,east,b,8,300\nT,east,c,1,300\nT,west,c,20,300\nT,west,d,5,\n"
              .replace("T", Long.toString(time)));
    }
    assertThat(service.post("/events", events.toString()).statusCode()).isEqualTo(200);
    assertThat(service.post("/catalogue", "id,url\na,/a.mp4\nb,/b.mp4\n").statusCode())
        .isEqualTo(200);
  }

  @Test
  void aFillPlanUsesTheForecastAndTheCatalogueAndThenMovesNothing() throws Exception {
    String request = "{'type':'fill','node':'east','capacity':'1kB','holding':%s}";
    JsonNode job = finished(request.formatted("['c','b']"));
    JsonNode plan = job.get("result");
    assertThat(videos(plan.get("add"))).containsExactly("a");
    assertThat(videos(plan.get("remove"))).containsExactly("c");
    assertThat(plan.get("bytesToMove").asLong()).isEqualTo(600);
    assertThat(plan.get("expectedHitRatioBefore").asDouble()).isBetween(0.2, 0.45);
    assertThat(plan.get("expectedHitRatioAfter").asDouble()).isBetween(0.8, 1.0);

    String id = job.get("id").asString();
    assertThat(service.get("/plans/" + id + "/urls").body()).isEqualTo("/a.mp4\n");
    assertThat(service.get("/plans/" + id + "/urls?list=keep").body()).isEqualTo("/b.mp4\n");
    assertThat(service.get("/plans/" + id + "/urls?list=remove").statusCode()).isEqualTo(400);
    assertThat(service.get("/jobs/" + id + "/report").body()).contains("Fill plan", "data-plot");

    JsonNode again = finished(request.formatted("['a','b']")).get("result");
    assertThat(again.get("add")).isEmpty();
    assertThat(again.get("remove")).isEmpty();
  }

  @Test
  void aPlacementTakesItsDemandFromTheForecast() throws Exception {
    JsonNode plan =
        finished(
                """
                {'type':'placement','reach':{'east':['x','y'],'west':['y']},
                 'caches':[{'id':'x','capacity':'600B'},{'id':'y','capacity':'300B'}]}""")
            .get("result");
    assertThat(videos(plan.get("placements"))).containsExactly("a", "c");
    assertThat(plan.get("missingSizes").toString()).isEqualTo("[\"d\"]");
  }

  @Test
  void badRequestsGet400AndStartNoJob() {
    int jobs = service.json("/jobs").get("jobs").size();
    String placement = "{'type':'placement','caches':[{'id':'x','capacity':%d}],'demand':[%s]}";
    assertRefused(placement.formatted(1, "{'video':'a','caches':['y']}"), "unknown cache 'y'");
    assertRefused(placement.formatted(-1, "{'video':'a','caches':['x']}"), "capacity must be");
    assertRefused(placement.formatted(1, ""), "demand is empty");
    assertRefused("", "must be a JSON object");
    assertThat(service.json("/jobs").get("jobs")).hasSize(jobs);
    assertThat(service.get("/plans/none/urls").statusCode()).isEqualTo(404);
  }

  @Test
  void theCommandGivesTheSamePlanAloneAsOnAService() throws Exception {
    Path utf16 = folder.resolve("request.json");
    Files.writeString(utf16, Files.readString(Path.of("examples/plans/placement.json")), UTF_16);
    Jar.Outcome alone = Jar.run("plan", utf16.toString(), "--json");
    Jar.Outcome remote = Jar.run("plan", utf16.toString(), "--json", "--url", service.url());
    assertThat(JsonMapper.shared().readTree(alone.out()).get("served").asDouble())
        .isEqualTo(2070.5);
    assertThat(remote.out()).isEqualTo(alone.out());
  }

  @Test
  void theCommandWritesTheUrlsToAdd() throws Exception {
    Path urls = folder.resolve("urls.txt");
    Jar.Outcome run = Jar.run("plan", "examples/plans/fill.json", "--urls", urls.toString());
    assertThat(run.out()).contains("45.1% before, 89.5% after");
    assertThat(Files.readAllLines(urls)).hasSize(3).startsWith("/vod/premiere/master.m3u8");
  }

  @Test
  void theLiveForecastNeedsAServiceToBeNamed() throws Exception {
    String request = "examples/plans/fill-live.json";
    Jar.Outcome alone = Jar.run("plan", request);
    assertThat(alone.exitCode()).isEqualTo(2);
    assertThat(alone.err()).contains("--url").hasLineCount(1);

    Path report = folder.resolve("plan.html");
    Jar.Outcome live =
        Jar.run("plan", request, "--url", service.url(), "--report", report.toString());
    assertThat(live.out()).contains("Fill plan", "east", "west");
    assertThat(report).content().contains("<h1>Fill plan</h1>");
  }

  private static void assertRefused(String request, String reason) {
    HttpResponse<String> response = service.post("/plans", request.replace('\'', '"'));
    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(response.body()).contains(reason);
  }

  private static JsonNode finished(String request) throws InterruptedException {
    HttpResponse<String> response = service.post("/plans", request.replace('\'', '"'));
    assertThat(response.statusCode()).as(response.body()).isEqualTo(202);
    String place = response.headers().firstValue("Location").orElseThrow();
    for (int poll = 0; poll < 1200; poll++) {
      if (!service.json(place).get("state").asString().matches("queued|running")) {
        break;
      }
      Thread.sleep(50);
    }
    JsonNode job = service.json(place);
    assertThat(job.get("state").asString()).as(job.toString()).isEqualTo("done");
    return job;
  }
}
