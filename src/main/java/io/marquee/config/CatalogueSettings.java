package io.marquee.config;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/**
 * The bound on the catalogue.
 *
 * @param maxMemory for listings, and as much again for learned sizes and for segmented titles;
 *     unset, a twentieth of the heap
 */
@ConfigurationProperties("marquee.catalogue")
public record CatalogueSettings(@ByteRange @Nullable DataSize maxMemory) {
  public long maxBytes() {
    return maxMemory == null ? Runtime.getRuntime().maxMemory() / 20 : maxMemory.toBytes();
  }
}
