package io.marquee.store;

import io.marquee.estimate.Row;
import io.marquee.forecast.CapturedEngine;
import io.marquee.forecast.Tuning;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A partition, as questions about demand see it. A service that runs alone has one. */
public interface DemandSource {
  /** A node's requests for a partition's own videos. */
  record Own(long requests, long lastTime) {
    public static final Own NONE = new Own(0, 0);

    public Own plus(long count, long time) {
      return new Own(
          requests + Math.min(count, Long.MAX_VALUE - requests), Math.max(lastTime, time));
    }
  }

  Tuning tuning();

  /** Reads a capture that has every change acknowledged so far. */
  <T> T read(Function<CapturedEngine, T> reading);

  /** Of a node, or of the fleet for null, whose {@code total} includes other partitions' videos. */
  default Own own(@Nullable String node, Row total) {
    return new Own(total.requests(), total.lastTime());
  }
}
