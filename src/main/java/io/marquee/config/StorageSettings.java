package io.marquee.config;

import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import io.marquee.store.Durability;
import java.nio.file.Path;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** Where the state is stored, and for how long. See {@link Durability}. */
@ConfigurationProperties("marquee")
public record StorageSettings(
    @DefaultValue("./data") String dataDir,
    @DefaultValue JournalSettings journal,
    @DefaultValue SnapshotSettings snapshot) {

  record JournalSettings(
      @DefaultValue("false") boolean sync,
      @DefaultValue("7d") String keep,
      @DefaultValue("4GB") DataSize maxSize) {}

  record SnapshotSettings(@DefaultValue("15s") String maxReplay) {}

  public Durability durability() {
    if (dataDir.isBlank()) {
      throw new BadInputException("marquee.data-dir must name a folder");
    }
    String size = Long.toString(journal.maxSize().toBytes());
    return new Durability(
        Path.of(dataDir),
        journal.sync(),
        Durations.parsePositive("marquee.journal.keep", journal.keep()),
        Numbers.whole("marquee.journal.max-size in bytes", size, 1 << 16, Long.MAX_VALUE),
        Durations.parsePositive("marquee.snapshot.max-replay", snapshot.maxReplay()));
  }
}
