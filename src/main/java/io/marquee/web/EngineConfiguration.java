package io.marquee.web;

import io.marquee.forecast.Scoring;
import io.marquee.store.Catalogue;
import io.marquee.store.LiveState;
import java.time.Clock;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class EngineConfiguration {
  @Bean
  LiveState liveState(
      EngineSettings settings,
      ScoreboardSettings scoreboard,
      Catalogue catalogue,
      LimitSettings limits) {
    return new LiveState(
        settings.tuning(),
        settings.shardCount(),
        new Scoring(scoreboard.depth(), catalogue::size),
        limits.limits());
  }

  @Bean
  Clock wallClock() {
    return Clock.systemUTC();
  }
}
