package io.marquee.cluster.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.cluster.log.LogMessage.Addressed;
import io.marquee.event.CacheStatus;
import io.marquee.event.EventBatch;
import io.marquee.event.IdTable;
import io.marquee.event.Micros;
import io.marquee.forecast.Portion;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Views;
import io.marquee.store.Blueprint;
import io.marquee.store.Catalogue;
import io.marquee.store.Change;
import io.marquee.store.RecentKeys;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts changes into records for the partitions, each well within Kafka's usual 1 MB. Thread-safe.
 *
 * <p>A batch is cut into slices, and each slice into a share for every partition: its own videos'
 * rows, and {@link BackgroundRows} for the rest. So even one event costs a record for each
 * partition. A slice's limits on rows and text hold even if all its rows are for one partition.
 * They decide each slice's idempotency key, so a retry at a replica with other limits would count
 * twice: they must not change.
 */
public final class ChangePartitioner {
  private static final int SLICE_ROWS = 8192;
  private static final int SLICE_TEXT_BYTES = 256 << 10;
  private static final int SLICE_DETAIL_BYTES = 128 << 10;
  private static final long KEY_STRIDE = 0x9e3779b97f4a7c15L;

  private final int partitions;
  private final long period;

  /**
   * Only a video's partition can fold its requests exactly. The others are told this replica's own
   * count, which is too high if a viewer's segments arrive at several. That does little harm: a
   * forecast is a share of the total, times the total.
   */
  private final Views estimate;

  public ChangePartitioner(int partitions, Blueprint blueprint) {
    this.partitions = partitions;
    this.period = Micros.of(blueprint.tuning().period());
    this.estimate = blueprint.newViews(Portion.WHOLE);
  }

  /** The partition of a video, or of any other id. It is the same in every release. */
  public static int homeOf(String id, int partitions) {
    byte[] text = id.getBytes(UTF_8);
    return homeOf(IdTable.hash(text, 0, text.length), partitions);
  }

  private static int homeOf(long hash, int partitions) {
    return (int) (((hash >>> Integer.SIZE) * partitions) >>> Integer.SIZE);
  }

  public int homeOf(String id) {
    return homeOf(id, partitions);
  }

  public int homeOf(long hash) {
    return homeOf(hash, partitions);
  }

  /** A large batch is cut only as the records are read, so that it is never in memory twice. */
  public Iterable<Addressed> split(EventBatch batch, RecentKeys.@Nullable Key key) {
    IntList bounds = sliceBounds(batch);
    if (bounds.size() == 2) {
      return sharesOf(batch, key);
    }
    return () ->
        IntStream.range(0, bounds.size() - 1)
            .boxed()
            .flatMap(
                i ->
                    sharesOf(
                        batch.slice(bounds.getInt(i), bounds.getInt(i + 1)), keyOfSlice(key, i))
                        .stream())
            .iterator();
  }

  /** When replacing, every partition is told, and only its first record replaces. */
  public List<Addressed> split(Collection<Listing> listings, boolean replacing) {
    Map<Integer, List<Listing>> byHome =
        listings.stream().collect(Collectors.groupingBy(listing -> homeOf(listing.video())));
    List<Addressed> records = new ArrayList<>();
    for (int partition = 0; partition < partitions; partition++) {
      List<Listing> own = byHome.getOrDefault(partition, List.of());
      for (int from = 0, to = 0; to < own.size() || (replacing && to == 0); from = to) {
        for (long bytes = 0; to < own.size() && bytes < SLICE_TEXT_BYTES; to++) {
          bytes += Catalogue.memoryBytes(own.get(to));
        }
        Change change = new Change.Listed(replacing && from == 0, own.subList(from, to));
        records.add(new LogMessage.Share(change).to(partition));
        to = Math.max(to, 1);
      }
    }
    return records;
  }

  private List<Addressed> sharesOf(EventBatch slice, RecentKeys.@Nullable Key key) {
    int[] homes = new int[slice.size()];
    Arrays.setAll(
        homes,
        row -> homeOf(IdTable.hash(slice.videoText(), slice.videoStart(row), slice.videoEnd(row))));
    EventBatch folded = folded(slice);
    BackgroundRows background = new BackgroundRows(folded, homes, partitions, period);
    EventBatch[] shares = new EventBatch[partitions];
    Arrays.setAll(shares, partition -> slice.slice(0, 0));
    for (int row = 0; row < homes.length; row++) {
      int added = shares[homes[row]].add(slice, row);
      int urlHome =
          slice.details().hasUrlAlias(row) ? homeOf(slice.details().urlVideo(row)) : homes[row];
      if (urlHome != homes[row]) {
        addClaim(slice, row, shares[urlHome]);
        // The row's own partition never sees the requests that came without the content id.
        if (folded.details().isViewedByUrl(row)) {
          shares[homes[row]].setCount(added, 0);
        }
      }
      background.addAt(row, shares);
    }
    return IntStream.range(0, partitions)
        .mapToObj(
            partition ->
                new LogMessage.Share(new Change.Events(shares[partition], key)).to(partition))
        .toList();
  }

  /** Tells the partition of the video that a URL gives of a request that counts elsewhere. */
  private static void addClaim(EventBatch slice, int row, EventBatch share) {
    int added = share.addAs("", slice, row);
    share.setCount(added, 0);
    share.setDelivery(added, slice.bytes(row), CacheStatus.UNKNOWN);
  }

  private EventBatch folded(EventBatch slice) {
    if (!slice.hasViewers()) {
      return slice;
    }
    EventBatch copy = slice.slice(0, slice.size());
    synchronized (estimate) {
      estimate.fold(copy);
    }
    return copy;
  }

  /** These depend on the rows' text alone, so a retry is cut in the same places by any replica. */
  private static IntList sliceBounds(EventBatch batch) {
    IntList bounds = IntArrayList.of(0);
    BitSet named = new BitSet();
    Set<String> detailed = new HashSet<>();
    int text = 0;
    int detailText = 0;
    for (int row = 0; row < batch.size(); row++) {
      if (text > SLICE_TEXT_BYTES
          || detailText > SLICE_DETAIL_BYTES
          || row - bounds.getInt(bounds.size() - 1) == SLICE_ROWS) {
        bounds.add(row);
        named.clear();
        detailed.clear();
        text = 0;
        detailText = 0;
      }
      detailText += bytesIfNew(batch.details().urlVideo(row), detailed);
      detailText += bytesIfNew(batch.details().manifest(row), detailed);
      text += batch.videoEnd(row) - batch.videoStart(row);
      text += named.get(batch.nodeIndex(row)) ? 0 : batch.node(row).getBytes(UTF_8).length;
      named.set(batch.nodeIndex(row));
    }
    bounds.add(batch.size());
    return bounds;
  }

  private static int bytesIfNew(String text, Set<String> seen) {
    return !text.isEmpty() && seen.add(text) ? text.getBytes(UTF_8).length : 0;
  }

  private static RecentKeys.@Nullable Key keyOfSlice(RecentKeys.@Nullable Key key, int slice) {
    return key == null
        ? null
        : new RecentKeys.Key(key.hash() + slice * KEY_STRIDE, key.fingerprint(), key.digest());
  }
}
