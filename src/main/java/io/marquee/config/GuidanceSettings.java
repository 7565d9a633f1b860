package io.marquee.config;

import io.marquee.input.Numbers;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Bounds on guidance.
 *
 * @param maxTitles the largest cache that the lists are made for
 * @param maxMemory the heap for answers that still hold; unset, a sixteenth of it
 */
@ConfigurationProperties("marquee.guidance")
public record GuidanceSettings(
    @DefaultValue("200000") String maxTitles, @Nullable DataSize maxMemory) {
  private static final int MOST_TITLES = 5_000_000;

  public int titles() {
    return (int) Numbers.whole("marquee.guidance.max-titles", maxTitles, 1, MOST_TITLES);
  }

  public long memoryBytes() {
    long bytes = maxMemory == null ? Runtime.getRuntime().maxMemory() / 16 : maxMemory.toBytes();
    return Numbers.whole(
        "marquee.guidance.max-memory in bytes", Long.toString(bytes), 0, Long.MAX_VALUE);
  }
}
