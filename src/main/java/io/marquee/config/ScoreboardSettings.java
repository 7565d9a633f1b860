package io.marquee.config;

import io.marquee.input.BadInputException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The scoreboard's reach.
 *
 * @param depth the largest {@code c} that can be asked about; each period's work grows with it
 * @param gaugeC the {@code c} of the gauges
 */
@ConfigurationProperties("marquee.scoreboard")
public record ScoreboardSettings(@DefaultValue("200") int depth, @DefaultValue("200") int gaugeC) {
  public ScoreboardSettings {
    if (gaugeC < 1 || gaugeC > depth) {
      throw new BadInputException(
          "marquee.scoreboard.gauge-c must be from 1 to marquee.scoreboard.depth, " + depth);
    }
  }
}
