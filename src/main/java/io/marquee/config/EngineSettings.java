package io.marquee.config;

import io.marquee.estimate.Mipd;
import io.marquee.forecast.Tuning;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import java.time.Duration;
import org.hibernate.validator.constraints.Range;
import org.hibernate.validator.constraints.time.DurationMin;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the estimators.
 *
 * @param shards 0 for one per core, up to 8
 */
@ConfigurationProperties("marquee")
public record EngineSettings(
    @DefaultValue("30m") @DurationMin(seconds = 1) Duration period,
    @DefaultValue("5m") Duration lateness,
    @DefaultValue("0") @Range(max = 256) int shards,
    @DefaultValue MipdSettings mipd,
    @DefaultValue LrfuSettings lrfu,
    @DefaultValue EwmaSettings ewma) {

  private static final int MOST_SHARDS_UNASKED = 8;

  record MipdSettings(@DefaultValue("16") @Range(min = 1, max = Mipd.MAX_K) int k) {}

  record LrfuSettings(@DefaultValue("1h") @LongerThanZero Duration halfLife) {}

  record EwmaSettings(@DefaultValue("0.1") @DecimalMin("0.000001") @DecimalMax("1") double p) {}

  public Tuning tuning() {
    return new Tuning(period, lateness, mipd.k(), lrfu.halfLife(), ewma.p());
  }

  public int shardCount() {
    return shards > 0
        ? shards
        : Math.min(MOST_SHARDS_UNASKED, Runtime.getRuntime().availableProcessors());
  }
}
