package io.marquee.config;

import io.marquee.ingest.Limits;
import jakarta.validation.constraints.Min;
import java.time.Duration;
import org.hibernate.validator.constraints.Range;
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
    @DefaultValue("256MB") @ByteRange(min = 1, max = 1 << 30) DataSize maxBody,
    @DefaultValue("2MB") @ByteRange(min = 64, max = 64 << 20) DataSize maxLine,
    @DefaultValue("32") @Range(min = 1, max = 256) int maxNesting,
    @DefaultValue("128") @Range(min = 1, max = 1024) int maxNodeBytes,
    @ByteRange(min = 1 << 20) @Nullable DataSize maxInFlight,
    @DefaultValue("512") @Range(min = 1, max = 100_000) int maxBodies,
    @DefaultValue("256") @Range(max = 100_000) int maxStreams,
    @DefaultValue("30s") @LongerThanZero Duration idle,
    @DefaultValue("10m") @LongerThanZero Duration maxBodyTime,
    @DefaultValue("10m") @LongerThanZero Duration streamIdle,
    @DefaultValue("100000") @Min(1) int maxKeys,
    @DefaultValue("24h") @LongerThanZero Duration keyLife) {

  public Limits limits() {
    return new Limits(maxBody.toBytes(), (int) maxLine.toBytes(), maxNesting, maxNodeBytes);
  }

  public long maxBytesInFlight() {
    return maxInFlight == null ? Runtime.getRuntime().maxMemory() / 4 : maxInFlight.toBytes();
  }
}
