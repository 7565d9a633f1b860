package io.marquee.web.guidance;

import io.marquee.service.GuidanceCache;
import io.marquee.service.GuidanceMaker;
import io.marquee.store.Backend;
import io.marquee.store.Blueprint;
import io.marquee.web.Warnings;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class GuidanceConfiguration {
  @Bean
  GuidanceCache guidanceCache(
      Backend backend, Blueprint blueprint, GuidanceSettings settings, Warnings warnings) {
    return new GuidanceCache(
        new GuidanceMaker(
            backend, blueprint.tuning().period(), settings.titles(), warnings::lasting),
        settings.memoryBytes());
  }
}
