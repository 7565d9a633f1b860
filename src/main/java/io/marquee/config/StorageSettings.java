package io.marquee.config;

import io.marquee.input.BadInputException;
import io.marquee.store.Durability;
import java.nio.file.Path;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.unit.DataSize;

/**
 * Where the state is stored, and for how long. See {@link Durability}. The demo does not read
 * these.
 */
@Lazy
@ConfigurationProperties("marquee")
public record StorageSettings(
    @DefaultValue("./data") String dataDir,
    @DefaultValue JournalSettings journal,
    @DefaultValue SnapshotSettings snapshot) {

  record JournalSettings(
      @DefaultValue("false") boolean sync,
      @DefaultValue("7d") @LongerThanZero Duration keep,
      @DefaultValue("4GB") @ByteRange(min = 1 << 16) DataSize maxSize) {}

  record SnapshotSettings(@DefaultValue("15s") @LongerThanZero Duration maxReplay) {}

  public Durability durability() {
    if (dataDir.isBlank()) {
      throw new BadInputException("marquee.data-dir must name a folder");
    }
    return new Durability(
        Path.of(dataDir),
        journal.sync(),
        journal.keep(),
        journal.maxSize().toBytes(),
        snapshot.maxReplay());
  }
}
