package io.marquee.config;

import io.marquee.input.Numbers;
import org.springframework.util.unit.DataSize;

/** Settings that are sizes. */
final class Sizes {
  /** A number with no unit is of bytes, and one below this was surely meant to have a unit. */
  private static final long LEAST_BYTES = 1 << 10;

  private Sizes() {}

  static long bytes(String name, DataSize size) {
    return Numbers.whole(
        name + " in bytes", Long.toString(size.toBytes()), LEAST_BYTES, Long.MAX_VALUE);
  }
}
