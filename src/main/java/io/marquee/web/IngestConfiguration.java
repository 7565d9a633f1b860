package io.marquee.web;

import io.marquee.store.Catalogue;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class IngestConfiguration {
  @Bean
  Catalogue catalogue(CatalogueSettings settings) {
    return new Catalogue(settings.maxBytes());
  }
}
