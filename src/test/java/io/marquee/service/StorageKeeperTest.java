package io.marquee.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Views;
import io.marquee.store.Catalogue;
import io.marquee.store.Durability;
import io.marquee.store.Intake;
import io.marquee.store.LiveState;
import io.marquee.store.RecentKeys;
import io.marquee.testing.Eventually;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageKeeperTest {
  @Test
  void upkeepComesBackAfterAnError(@TempDir Path folder) throws IOException {
    AtomicInteger readings = new AtomicInteger();
    InstantSource failsOnce =
        () -> {
          boolean inUpkeep = Thread.currentThread().getName().startsWith("storage-");
          if (inUpkeep && readings.getAndIncrement() == 0) {
            throw new OutOfMemoryError("made up");
          }
          return Instant.EPOCH;
        };
    Duration week = Duration.ofDays(7);
    Durability durability = new Durability(folder, false, week, 1 << 20, Duration.ofNanos(1));
    Intake intake =
        new Intake(
            new LiveState(Tuning.DEFAULT, 1),
            new Views(week, 100),
            new Catalogue(1 << 20),
            new RecentKeys(1, week));

    try (StorageKeeper keeper =
        new StorageKeeper(intake, durability, failsOnce, Duration.ofMillis(10))) {
      intake.accept(EventBatch.of(List.of(new Event(1, "v", "n", 1))), null);
      Eventually.until(() -> keeper.storage().snapshotsTaken() > 0);
      assertThat(keeper.failures()).isEqualTo(1);
    }
  }
}
