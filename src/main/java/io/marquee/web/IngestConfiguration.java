package io.marquee.web;

import io.marquee.ingest.Ingest;
import io.marquee.ingest.Views;
import io.marquee.store.Catalogue;
import io.marquee.store.Intake;
import io.marquee.store.LiveState;
import io.marquee.store.RecentKeys;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class IngestConfiguration {
  @Bean
  Catalogue catalogue(CatalogueSettings settings) {
    return new Catalogue(settings.maxBytes());
  }

  @Bean
  Ingest ingest(LogSettings logs, IngestSettings settings) {
    return new Ingest(logs.mapping(), settings.limits());
  }

  @Bean
  Intake intake(LiveState state, Catalogue catalogue, LogSettings logs, IngestSettings settings) {
    Views views = new Views(logs.mapping().viewIdle(), logs.viewCapacity());
    return new Intake(
        state, views, catalogue, new RecentKeys(settings.maxKeys(), settings.keyLifetime()));
  }
}
