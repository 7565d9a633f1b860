package io.marquee.place.fill;

import io.marquee.input.BadInputException;
import io.marquee.place.request.Forecast;
import io.marquee.place.request.Value;
import io.marquee.place.request.VideoFacts;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The forecast that a fill request carries itself. */
final class StatedDemand {
  private static final double MAX_REQUESTS = 1e15;

  private StatedDemand() {}

  /** Each node's forecast, by name. Rows for the same node and video add up. */
  static Map<String, Forecast> read(Value demand, String defaultNode, VideoFacts facts) {
    Map<String, Map<String, Double>> byNode = new HashMap<>();
    for (Value row : demand.list()) {
      row.allowOnly("video", "requests", "node", "size", "url");
      String video = row.field("video").id();
      facts.readRow(video, row);
      byNode
          .computeIfAbsent(row.field("node").or(defaultNode, Value::id), node -> new HashMap<>())
          .merge(video, row.field("requests").decimal(0, MAX_REQUESTS), Double::sum);
    }
    Map<String, Forecast> forecasts = new TreeMap<>();
    byNode.forEach(
        (node, requests) -> {
          double total = requests.values().stream().mapToDouble(Double::doubleValue).sum();
          forecasts.put(node, new Forecast(requests, total));
        });
    if (forecasts.values().stream().allMatch(forecast -> forecast.total() == 0)) {
      throw new BadInputException(
          "demand is empty; list some requests, or leave it out to use the live forecast");
    }
    return forecasts;
  }
}
