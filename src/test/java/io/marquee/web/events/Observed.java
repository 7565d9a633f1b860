package io.marquee.web.events;

import io.marquee.testing.RunningService;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import tools.jackson.databind.JsonNode;

/** What a running service has counted. */
final class Observed {
  private Observed() {}

  /** The views of each video at a node; empty if the service has never heard of the node. */
  static Map<String, Long> views(RunningService service, String node) {
    Map<String, Long> views = new TreeMap<>();
    if (service.json("/nodes").findValuesAsString("node").contains(node)) {
      for (JsonNode item : service.json("/top?c=1000&estimator=lfu&node=" + node).get("items")) {
        views.put(item.get("video").asString(), item.get("score").asLong());
      }
    }
    return views;
  }

  /** The value of one series, named with its labels as Prometheus writes it. */
  static double metric(RunningService service, String series) {
    return service
        .get("/actuator/prometheus")
        .body()
        .lines()
        .filter(line -> line.startsWith(series + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no series " + series));
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      if (tries == 1200) {
        throw new AssertionError("gave up waiting for " + what);
      }
      Thread.sleep(50);
    }
  }
}
