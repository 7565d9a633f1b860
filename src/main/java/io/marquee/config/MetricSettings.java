package io.marquee.config;

import java.util.Objects;
import org.hibernate.validator.constraints.Range;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Bounds on the number of series.
 *
 * @param topVideos how many of the fleet's top videos get a series; unset, none outside the demo
 */
@ConfigurationProperties("marquee.metrics")
public record MetricSettings(
    @DefaultValue("100") int maxNodeLabels, @Range(max = 100) @Nullable Integer topVideos) {
  private static final int DEMO_TOP_VIDEOS = 10;

  public int topVideos(boolean demo) {
    return Objects.requireNonNullElse(topVideos, demo ? DEMO_TOP_VIDEOS : 0);
  }
}
