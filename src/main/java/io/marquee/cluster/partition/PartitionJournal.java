package io.marquee.cluster.partition;

import io.marquee.cluster.log.LogMessage;
import io.marquee.codec.Input;
import io.marquee.input.BadInputException;
import io.marquee.store.Change;
import io.marquee.store.SnapshotSchedule;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a partition on its {@link PartitionStore}, as snapshots and the shares applied since, and
 * applies each record of the log exactly once although Kafka Streams may deliver it again.
 *
 * <p>Everything is keyed by offset in the log, and nothing is overwritten with other contents. So
 * the store stays sound without transactions, even if an owner that has been replaced goes on
 * writing for a while. Kafka Streams commits an offset only once the writes before it are safe; of
 * the later ones any may be lost, and their records come again.
 *
 * <pre>
 * entry/OFFSET        the offset of the entry before, and the record
 * snapshot/NAME       how many chunks it has; NAME is its last entry's offset, and a random suffix
 * chunk/NAME/NUMBER   a frame: the format version, and then the partition
 * </pre>
 */
final class PartitionJournal implements AutoCloseable {
  private static final int VERSION = 1;
  private static final String ENTRY = "entry/";
  private static final String SNAPSHOT = "snapshot/";
  private static final String CHUNK = "chunk/";
  private static final int OFFSET_DIGITS = 19;
  private static final long NOTHING = -1;

  private final PartitionStore store;
  private final Partition partition;
  private final SnapshotSchedule schedule;

  /** The offset of the last entry applied. */
  private long position = NOTHING;

  /** A time by which the log had that entry. */
  private long positionNanos = System.nanoTime();

  /** The offset of an entry that the store lacks, which therefore has to come again. */
  private long missing = Long.MAX_VALUE;

  private @Nullable String lastSnapshot;
  private volatile @Nullable Upload upload;

  /** Fills an empty partition from the store. */
  PartitionJournal(PartitionStore store, Partition partition, Duration longestReplay) {
    this.store = store;
    this.partition = partition;
    this.schedule = new SnapshotSchedule(partition.intake(), longestReplay);
    readNewestSnapshot();
    replayEntries();
  }

  /** Takes the record at an offset, of which {@code bytes} is the form in the log. */
  void accept(long offset, Change change, byte[] bytes) {
    String key = ENTRY + nameOf(offset);
    if (offset <= position) {
      // This machine's copy of the store has the entry, but Kafka's may not.
      byte[] entry = store.get(key);
      if (entry != null) {
        if (!Arrays.equals(entry, Long.BYTES, entry.length, bytes, 0, bytes.length)) {
          throw LogIdentity.mismatch();
        }
        store.put(key, entry);
      }
      return;
    }
    if (offset > missing && position < missing) {
      throw new BadInputException(
          "the cluster's changelog topic is damaged: it lacks the record at offset " + missing);
    }
    if (!partition.isRetry(change)) {
      store.put(
          key, ByteBuffer.allocate(Long.BYTES + bytes.length).putLong(position).put(bytes).array());
      apply(offset, change);
    }
    if (upload == null && schedule.isDue()) {
      upload = new Upload();
    }
    continueSnapshot();
  }

  /**
   * Whether a record that this process wrote shows that the log goes on from the last entry. One
   * written since that entry must lie beyond it, and this throws if it does not.
   */
  boolean isContinuedBy(long offset, long writtenNanos) {
    boolean later = writtenNanos - positionNanos > 0;
    if (later && offset <= position) {
      throw LogIdentity.mismatch();
    }
    return offset > position;
  }

  /** Stores what is ready of a snapshot under way; or all of it, if it holds too much heap. */
  void continueSnapshot() {
    Upload underWay = upload;
    if (underWay != null) {
      underWay.advance(partition.state().isShortOfRoom());
    }
  }

  /** Takes a snapshot now, and waits for it. */
  void snapshot() {
    close();
    Upload whole = new Upload();
    upload = whole;
    whole.advance(true);
  }

  /** Gives up a snapshot under way, whose chunks a later one drops. */
  @Override
  public void close() {
    Upload underWay = upload;
    if (underWay != null) {
      underWay.chunks.close();
      upload = null;
    }
  }

  private final class Upload {
    private final String name = nameOf(position) + "-" + UUID.randomUUID();
    private final LongConsumer done = schedule.begin();
    private final SnapshotChunks chunks = new SnapshotChunks(VERSION, partition.save());
    private int stored;
    private long storingNanos;

    void advance(boolean toTheEnd) {
      if (toTheEnd) {
        chunks.takeRest(this::put);
      }
      if (chunks.takeReady(this::put)) {
        upload = null;
        done.accept(chunks.encodingNanos() + storingNanos);
        publish();
      }
    }

    private void put(byte[] chunk) {
      long start = System.nanoTime();
      store.put(chunkKey(name, stored++), chunk);
      storingNanos += System.nanoTime() - start;
    }

    /**
     * Drops only what the snapshot before this one covers, as this one is not yet safe in Kafka.
     */
    private void publish() {
      store.put(SNAPSHOT + name, ByteBuffer.allocate(Integer.BYTES).putInt(stored).array());
      if (lastSnapshot != null) {
        long kept = offsetIn(lastSnapshot);
        dropBefore(SNAPSHOT, kept);
        dropBefore(CHUNK, kept);
        dropBefore(ENTRY, kept + 1);
      }
      lastSnapshot = name;
    }
  }

  private void apply(long offset, Change change) {
    long start = System.nanoTime();
    partition.apply(change);
    position = offset;
    positionNanos = start;
  }

  private void readNewestSnapshot() {
    List<String> snapshots = store.keys(SNAPSHOT);
    for (int i = snapshots.size() - 1; i >= 0; i--) {
      String name = snapshots.get(i).substring(SNAPSHOT.length());
      List<String> chunks = store.keys(CHUNK + name);
      if (chunks.size() == ByteBuffer.wrap(require(snapshots.get(i))).getInt()) {
        Input in = new Input(joined(chunks), 0);
        LogMessage.requireKnown(in.requireEntry().getSize(), VERSION);
        partition.restore(in);
        position = offsetIn(name);
        lastSnapshot = name;
        return;
      }
    }
  }

  private void replayEntries() {
    for (String key : store.keys(ENTRY)) {
      long offset = offsetIn(key.substring(ENTRY.length()));
      if (offset > position) {
        byte[] entry = require(key);
        long before = ByteBuffer.wrap(entry).getLong();
        if (before > position) {
          missing = before;
          return;
        }
        if (LogMessage.read(Arrays.copyOfRange(entry, Long.BYTES, entry.length))
            instanceof LogMessage.Share share) {
          apply(offset, share.change());
        } else {
          throw new BadInputException("the cluster's changelog topic is damaged, at " + key);
        }
      }
    }
  }

  private void dropBefore(String prefix, long offset) {
    store.keys(prefix).stream()
        .filter(key -> offsetIn(key.substring(prefix.length())) < offset)
        .forEach(key -> store.put(key, null));
  }

  private byte[] require(String key) {
    return Objects.requireNonNull(store.get(key));
  }

  private static String chunkKey(String snapshot, int number) {
    return CHUNK + snapshot + "/" + nameOf(number);
  }

  private static String nameOf(long number) {
    String digits = Long.toString(number);
    return "0".repeat(OFFSET_DIGITS - digits.length()) + digits;
  }

  private static long offsetIn(String name) {
    return Long.parseLong(name, 0, OFFSET_DIGITS, 10);
  }

  /** Each chunk is fetched only when it is reached. */
  private InputStream joined(List<String> chunks) {
    List<InputStream> parts =
        new AbstractList<>() {
          @Override
          public InputStream get(int index) {
            return new ByteArrayInputStream(require(chunks.get(index)));
          }

          @Override
          public int size() {
            return chunks.size();
          }
        };
    return new SequenceInputStream(Collections.enumeration(parts));
  }
}
