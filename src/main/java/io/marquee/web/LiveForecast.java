package io.marquee.web;

import io.marquee.place.request.Forecast;
import io.marquee.place.request.Live;
import io.marquee.store.Catalogue;
import io.marquee.store.LiveState;
import io.marquee.store.NodeSummary;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Gives plans the service's {@code auto} forecast and its catalogue. */
@Component
class LiveForecast implements Live {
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
    Set<String> wanted = Set.copyOf(also);
    Map<String, Double> requests = new LinkedHashMap<>();
    double total = 0;
    for (Ranking.Item item : state.top(new Query(node, "auto", DEEPEST, null, horizon)).items()) {
      double expected = item.score() == null ? 0 : item.score();
      total += expected;
      if (requests.size() < top || wanted.contains(item.video())) {
        requests.put(item.video(), expected);
      }
    }
    return new Forecast(requests, total);
  }

  @Override
  public long sizeOf(String video) {
    return Math.max(0, catalogue.size(video));
  }

  @Override
  public @Nullable String urlOf(String video) {
    return catalogue.url(video);
  }
}
