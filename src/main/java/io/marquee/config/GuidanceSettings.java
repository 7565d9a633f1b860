package io.marquee.config;

import org.hibernate.validator.constraints.Range;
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
    @DefaultValue("200000") @Range(min = 1, max = 5_000_000) int maxTitles,
    @ByteRange(min = 0) @Nullable DataSize maxMemory) {

  public long memoryBytes() {
    return maxMemory == null ? Runtime.getRuntime().maxMemory() / 16 : maxMemory.toBytes();
  }
}
