package io.marquee.web;

import io.marquee.forecast.Interval;
import io.marquee.place.replication.LiveDemand;
import io.marquee.place.request.Forecast;
import io.marquee.store.Catalogue;
import io.marquee.store.Forecasts;
import io.marquee.store.LiveState;
import io.marquee.store.NodeSummary;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Gives plans the service's {@code auto} forecast and its catalogue. */
@Component
final class LiveForecast implements LiveDemand {
  private static final int DEEPEST = 200_000;

  private final LiveState state;
  private final Catalogue catalogue;

  LiveForecast(LiveState state, Catalogue catalogue) {
    this.catalogue = catalogue;
    this.state = state;
  }

  @Override
  public List<String> nodes() {
    return state.nodes().stream().map(NodeSummary::node).toList();
  }

  @Override
  public Forecast forecast(
      @Nullable String node, Duration horizon, int top, Collection<String> also) {
    Forecasts expected = state.forecast(node, horizon, Math.min(top, DEEPEST), also);
    Map<String, Double> requests = new LinkedHashMap<>();
    expected
        .items()
        .forEach(item -> requests.put(item.video(), Objects.requireNonNullElse(item.score(), 0.0)));
    // Shares are forecast one by one, and may add up to a little over the whole.
    double listed = requests.values().stream().mapToDouble(Double::doubleValue).sum();
    return new Forecast(requests, Math.max(listed, expected.total()));
  }

  @Override
  public long sizeOf(String video) {
    return Math.max(0, catalogue.size(video));
  }

  @Override
  public @Nullable String urlOf(String video) {
    return catalogue.url(video);
  }

  @Override
  public Map<String, Outlook> outlooks(
      @Nullable String node, Duration horizon, Set<String> videos) {
    Map<String, Outlook> outlooks = new HashMap<>();
    for (Ranking.Item item : state.forecast(node, horizon, 0, videos).items()) {
      Double expected = item.score();
      Interval likely = item.interval();
      if (expected != null && likely != null) {
        outlooks.put(item.video(), new Outlook(expected, (double) likely.high()));
      }
    }
    return outlooks;
  }

  @Override
  public @Nullable History history(@Nullable String node, String video) {
    Map<String, @Nullable Double> scores =
        state.standing(new Query(node, "lfu", 1), video).scores();
    Double views = scores.get("lfu");
    Double sinceLastRequest = scores.get("lru");
    return views == null || sinceLastRequest == null ? null : new History(views, sinceLastRequest);
  }
}
