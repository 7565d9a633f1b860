package io.marquee.place;

import io.marquee.place.request.Forecast;
import io.marquee.place.request.Live;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A service whose nodes see steady demand, given in requests an hour. */
public record FixedLive(Map<String, Map<String, Double>> hourly, Map<String, Long> sizes)
    implements Live {
  /** Two nodes. The size of d is unknown. */
  public static final FixedLive TWO_NODES =
      new FixedLive(
          Map.of(
              "east", Map.of("a", 10.0, "b", 6.0, "c", 3.0, "d", 1.0),
              "west", Map.of("c", 8.0, "a", 2.0)),
          Map.of("a", 100L, "b", 50L, "c", 50L));

  @Override
  public List<String> nodes() {
    return hourly.keySet().stream().sorted().toList();
  }

  @Override
  public Forecast forecast(String node, Duration horizon, int top, Collection<String> also) {
    double hours = horizon.toMinutes() / 60.0;
    Map<String, Double> rates = hourly.get(node);
    Map<String, Double> requests = new HashMap<>();
    rates.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .limit(top)
        .forEach(video -> requests.put(video.getKey(), video.getValue() * hours));
    also.forEach(video -> requests.put(video, rates.getOrDefault(video, 0.0) * hours));
    return new Forecast(requests, rates.values().stream().mapToDouble(r -> r * hours).sum());
  }

  @Override
  public long sizeOf(String video) {
    return sizes.getOrDefault(video, 0L);
  }

  @Override
  public String urlOf(String video) {
    return video.equals("a") ? "https://video.example/a/master.m3u8" : null;
  }
}
