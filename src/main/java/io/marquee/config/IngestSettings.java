package io.marquee.config;

import io.marquee.ingest.Limits;
import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The bounds on what senders may post.
 *
 * @param maxBody after decompression
 * @param maxInFlight the memory that bodies being read may hold together; unset, a quarter of the
 *     heap
 * @param maxBodies how many batches are read at once; each has a thread, as each stream has
 * @param idle how long the sender of a batch may be silent
 * @param maxBodyTime how long a batch may take to arrive
 * @param streamIdle how long the sender of a stream may be silent
 * @param maxKeys how many idempotency keys are remembered
 */
@ConfigurationProperties("marquee.ingest")
public record IngestSettings(
    @DefaultValue("256MB") DataSize maxBody,
    @DefaultValue("2MB") DataSize maxLine,
    @DefaultValue("32") int maxNesting,
    @DefaultValue("128") int maxNodeBytes,
    @Nullable DataSize maxInFlight,
    @DefaultValue("512") int maxBodies,
    @DefaultValue("256") int maxStreams,
    @DefaultValue("30s") String idle,
    @DefaultValue("10m") String maxBodyTime,
    @DefaultValue("10m") String streamIdle,
    @DefaultValue("100000") int maxKeys,
    @DefaultValue("24h") String keyLife) {
  private static final String PREFIX = "marquee.ingest.";

  public IngestSettings {
    check("max-body", maxBody.toBytes(), 1, 1L << 30);
    check("max-line", maxLine.toBytes(), 64, 64 << 20);
    check("max-nesting", maxNesting, 1, 256);
    check("max-node-bytes", maxNodeBytes, 1, 1024);
    check("max-bodies", maxBodies, 1, 100_000);
    check("max-streams", maxStreams, 0, 100_000);
    check("max-keys", maxKeys, 1, Integer.MAX_VALUE);
    if (maxInFlight != null) {
      check("max-in-flight", maxInFlight.toBytes(), 1 << 20, Long.MAX_VALUE);
    }
  }

  public Limits limits() {
    return new Limits(maxBody.toBytes(), (int) maxLine.toBytes(), maxNesting, maxNodeBytes);
  }

  public long maxBytesInFlight() {
    return maxInFlight == null ? Runtime.getRuntime().maxMemory() / 4 : maxInFlight.toBytes();
  }

  public Duration batchSilence() {
    return duration("idle", idle);
  }

  public Duration batchTime() {
    return duration("max-body-time", maxBodyTime);
  }

  public Duration streamSilence() {
    return duration("stream-idle", streamIdle);
  }

  public Duration keyLifetime() {
    return duration("key-life", keyLife);
  }

  private static Duration duration(String name, String text) {
    return Durations.parsePositive(PREFIX + name, text);
  }

  private static void check(String name, long value, long least, long most) {
    Numbers.whole(PREFIX + name, Long.toString(value), least, most);
  }
}
