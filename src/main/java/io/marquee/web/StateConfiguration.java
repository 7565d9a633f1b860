package io.marquee.web;

import io.marquee.ingest.Ingest;
import io.marquee.store.Blueprint;
import java.time.Clock;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What a service has whether it runs alone or in a cluster. */
@Configuration(proxyBeanMethods = false)
class StateConfiguration {
  @Bean
  Blueprint blueprint(
      EngineSettings engine,
      ScoreboardSettings scoreboard,
      LimitSettings limits,
      CatalogueSettings catalogue,
      LogSettings logs,
      IngestSettings ingest) {
    return new Blueprint(
        engine.tuning(),
        engine.shardCount(),
        scoreboard.depth(),
        limits.limits(),
        catalogue.maxBytes(),
        logs.mapping().viewIdle(),
        logs.viewCapacity(),
        ingest.maxKeys(),
        ingest.keyLifetime());
  }

  @Bean
  Ingest ingest(LogSettings logs, IngestSettings settings) {
    return new Ingest(logs.mapping(), settings.limits());
  }

  /** Before the port opens, and so before a cluster's long wait for its partitions. */
  @Bean
  SmartInitializingSingleton warnOfUnknownSettings(ConfigurableApplicationContext context) {
    return () -> UnknownSettings.warn(context);
  }

  @Bean
  Clock wallClock() {
    return Clock.systemUTC();
  }
}
