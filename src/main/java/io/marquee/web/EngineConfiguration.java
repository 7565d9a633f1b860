package io.marquee.web;

import io.marquee.store.LiveState;
import java.time.Clock;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class EngineConfiguration {
  @Bean
  LiveState liveState(EngineSettings settings) {
    return new LiveState(settings.tuning(), settings.shardCount());
  }

  @Bean
  Clock wallClock() {
    return Clock.systemUTC();
  }
}
