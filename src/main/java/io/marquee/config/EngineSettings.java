package io.marquee.config;

import io.marquee.estimate.Mipd;
import io.marquee.forecast.Tuning;
import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the estimators. They are bound as text and read as on the command line: Spring
 * would take a period of {@code 30} for 30 milliseconds.
 *
 * @param shards 0 for one per core, up to 8
 */
@ConfigurationProperties("marquee")
public record EngineSettings(
    @DefaultValue("30m") String period,
    @DefaultValue("5m") String lateness,
    @DefaultValue("0") String shards,
    @DefaultValue MipdSettings mipd,
    @DefaultValue LrfuSettings lrfu,
    @DefaultValue EwmaSettings ewma) {
  private static final int MOST_SHARDS_UNASKED = 8;

  record MipdSettings(@DefaultValue("16") String k) {}

  record LrfuSettings(@DefaultValue("1h") String halfLife) {}

  record EwmaSettings(@DefaultValue("0.1") String p) {}

  public Tuning tuning() {
    Duration length = Durations.parse("marquee.period", period);
    if (length.toSeconds() < 1) {
      throw new BadInputException("marquee.period must be at least 1s");
    }
    return new Tuning(
        length,
        Durations.parse("marquee.lateness", lateness),
        (int) Numbers.whole("marquee.mipd.k", mipd.k(), 1, Mipd.MAX_K),
        Durations.parsePositive("marquee.lrfu.half-life", lrfu.halfLife()),
        Numbers.decimal("marquee.ewma.p", ewma.p(), Tuning.LEAST_EWMA_P, 1));
  }

  public int shardCount() {
    int asked = (int) Numbers.whole("marquee.shards", shards, 0, 256);
    return asked > 0
        ? asked
        : Math.min(MOST_SHARDS_UNASKED, Runtime.getRuntime().availableProcessors());
  }
}
