package io.marquee.web;

import io.marquee.forecast.Interval;
import io.marquee.place.replication.LiveDemand;
import io.marquee.store.Catalogue;
import io.marquee.store.LiveState;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Primary;
import org.springframework.stereotype.Component;

/** Adds what replication plans need to the live forecast: its intervals, and each video's past. */
@Component
@Primary
final class LiveIntervals extends LiveForecast implements LiveDemand {
  private static final int DEEPEST = 200_000;

  private final LiveState engine;

  LiveIntervals(LiveState state, Catalogue catalogue) {
    super(state, catalogue);
    this.engine = state;
  }

  @Override
  public Map<String, Outlook> outlooks(
      @Nullable String node, Duration horizon, Set<String> videos) {
    Map<String, Outlook> outlooks = new HashMap<>();
    for (Ranking.Item item : engine.top(new Query(node, "auto", DEEPEST, null, horizon)).items()) {
      Double expected = item.score();
      Interval likely = item.interval();
      if (expected != null && likely != null && videos.contains(item.video())) {
        outlooks.put(item.video(), new Outlook(expected, (double) likely.high()));
      }
    }
    return outlooks;
  }

  @Override
  public @Nullable History history(@Nullable String node, String video) {
    Map<String, @Nullable Double> scores =
        engine.standing(new Query(node, "lfu", 1), video).scores();
    Double views = scores.get("lfu");
    Double sinceLastRequest = scores.get("lru");
    return views == null || sinceLastRequest == null ? null : new History(views, sinceLastRequest);
  }
}
