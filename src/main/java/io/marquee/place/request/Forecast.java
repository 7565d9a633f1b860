package io.marquee.place.request;

import java.util.Map;

/**
 * Requests expected over a horizon.
 *
 * @param requests by video; one that is not listed is expected to have none
 * @param total for all videos, listed or not
 */
public record Forecast(Map<String, Double> requests, double total) {
  public double of(String video) {
    return requests.getOrDefault(video, 0.0);
  }
}
