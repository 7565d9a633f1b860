package io.marquee.cluster.partition;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.cluster.MergingTest;
import io.marquee.cluster.Partitions;
import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.cluster.log.LogMessage;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.store.DemandQuestion;
import io.marquee.store.Query;
import io.marquee.store.RecentKeys;
import io.marquee.testing.Eventually;
import io.marquee.testing.Slow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionJournalTest {
  private static final int RECORDS = 12;
  private static final Duration NEVER = Duration.ofDays(1);

  /** One of two partitions' records. Every third is a retry of the one before. */
  private static final List<LogMessage.Addressed> LOG =
      IntStream.range(0, RECORDS)
          .mapToObj(
              i -> {
                int number = i % 3 == 2 ? i - 1 : i;
                EventBatch batch = MergingTest.batch(number).slice(0, 60);
                RecentKeys.Key key = RecentKeys.Key.of("key-" + number, batch);
                return new ChangePartitioner(2, Partitions.BLUEPRINT)
                    .split(batch, key)
                    .iterator()
                    .next();
              })
          .toList();

  private static final class Owner {
    final Partition partition = Partitions.empty(2);
    final MapStore store;
    final PartitionJournal journal;

    Owner(MapStore store) {
      this(store, NEVER);
    }

    Owner(MapStore store, Duration longestReplay) {
      this.store = store;
      this.journal = new PartitionJournal(store, partition, longestReplay);
    }

    /** Offsets have gaps, as transaction markers and barriers leave them. */
    Owner take(int from, int to) {
      for (int i = from; i < to; i++) {
        journal.accept(i * 5L, Partitions.changeIn(LOG.get(i)), LOG.get(i).bytes());
        if (i % 4 == 3) {
          journal.snapshot();
        }
      }
      return this;
    }

    List<Object> answers() {
      return List.of(
          new DemandQuestion.Nodes().answer(partition),
          partition.state().top(new Query(null, "auto", 50)),
          partition.state().top(new Query(null, "mipd", 50)),
          partition.state().scoreboard(null, 10));
    }
  }

  private final List<Object> expected = new Owner(new MapStore()).take(0, RECORDS).answers();

  /** Kafka has every write up to the commit, and of the later ones a random few. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Slow
  void aSuccessorLosesAndDoublesNothingWhateverWasUncommitted(boolean sameMachineFirst) {
    Random random = new Random(1);
    for (int trial = 0; trial < 25; trial++) {
      int committed = random.nextInt(RECORDS);
      Owner first = new Owner(new MapStore()).take(0, committed);
      List<MapStore.Write> changelog = new ArrayList<>(first.store.writes);
      first.take(committed, Math.min(RECORDS, committed + random.nextInt(5)));
      first.store.writes.stream().skip(changelog.size()).toList().stream()
          .filter(write -> random.nextBoolean())
          .forEach(changelog::add);
      if (sameMachineFirst) {
        int before = first.store.writes.size();
        assertThat(new Owner(first.store).take(committed, RECORDS).answers()).isEqualTo(expected);
        changelog.addAll(first.store.writes.subList(before, first.store.writes.size()));
        committed = RECORDS;
      }

      assertThat(new Owner(MapStore.restoredFrom(changelog)).take(committed, RECORDS).answers())
          .as("trial %d", trial)
          .isEqualTo(expected);
    }
  }

  @Test
  void recordsGoOnBesideASnapshotAndNothingIsLostWhereverThatStops() {
    Owner owner = new Owner(new MapStore(), Duration.ZERO).take(0, 3);
    Eventually.until(
        () -> {
          owner.journal.continueSnapshot();
          return !owner.store.keys("snapshot/").isEmpty();
        });
    owner.journal.close();

    // The first was captured after the first record, whatever had come by the time it was stored.
    assertThat(owner.store.keys("snapshot/").get(0)).startsWith("snapshot/0000000000000000000-");
    for (int written = 0; written <= owner.store.writes.size(); written++) {
      MapStore survived = MapStore.restoredFrom(owner.store.writes.subList(0, written));
      assertThat(new Owner(survived).take(0, RECORDS).answers()).isEqualTo(expected);
    }
  }

  @Test
  void theWritesOfAnOwnerThatWasReplacedDoNoHarm() {
    Owner replaced = new Owner(new MapStore()).take(0, 3);
    int known = replaced.store.writes.size();
    Owner successor = new Owner(MapStore.restoredFrom(replaced.store.writes)).take(3, RECORDS);
    replaced.take(3, 9);
    List<MapStore.Write> changelog = new ArrayList<>(successor.store.writes);
    changelog.addAll(replaced.store.writes.subList(known, replaced.store.writes.size()));

    assertThat(new Owner(MapStore.restoredFrom(changelog)).answers()).isEqualTo(expected);
  }

  @Test
  void onlyTwoSnapshotsAndTheEntriesSinceTheOlderAreKept() {
    MapStore store = new Owner(new MapStore()).take(0, RECORDS).store;

    assertThat(store.keys("snapshot/")).hasSize(2);
    assertThat(store.keys("entry/"))
        .containsExactly("entry/0000000000000000045", "entry/0000000000000000050");
  }

  @Test
  void aCommittedEntryThatIsMissingStopsThePartition() {
    MapStore store = new Owner(new MapStore()).take(0, 2).store;
    store.put(store.keys("entry/").get(0), null);

    assertThatThrownBy(() -> new Owner(store).take(2, 3))
        .hasMessageContaining("lacks the record at offset 0");
  }

  /**
   * A changelog of release 0.1.0 does not name its log, and a log that loses its end keeps its id.
   */
  @Test
  void aLogThatHasGoneBackStopsThePartition() {
    long before = System.nanoTime();
    PartitionJournal journal = new Owner(new Owner(new MapStore()).take(0, 2).store).journal;

    assertThat(journal.isContinuedBy(3, before)).isFalse();
    assertThat(journal.isContinuedBy(6, System.nanoTime() + 1)).isTrue();
    assertThatThrownBy(() -> journal.isContinuedBy(3, System.nanoTime() + 1))
        .hasMessageContaining("does not match the state");
    assertThatThrownBy(() -> journal.accept(5, Partitions.changeIn(LOG.get(3)), LOG.get(3).bytes()))
        .hasMessageContaining("does not match the state");
  }

  @Test
  void aStoreKnowsItsLogOnceThatIsConfirmed() {
    MapStore store = new MapStore();
    new LogIdentity(store, "unconfirmed");
    new LogIdentity(store, "first").confirm();

    new LogIdentity(store, "first");
    assertThatThrownBy(() -> new LogIdentity(store, "second")).hasMessageContaining("made anew");
  }

  @Test
  void aForeignRecordIsSkippedButANewerOneIsNot() {
    assertThat(LogMessage.read("{\"video\":\"a\"}".getBytes(UTF_8))).isNull();
    assertThat(LogMessage.read(new byte[0])).isNull();
    assertThat(LogMessage.read(Arrays.copyOf(LOG.get(0).bytes(), 40))).isNull();
    assertThatThrownBy(() -> LogMessage.read(Output.bytesOf(out -> out.putCount(2))))
        .hasMessageContaining("run a newer release");
  }
}
