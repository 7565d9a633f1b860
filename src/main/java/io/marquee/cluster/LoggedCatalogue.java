package io.marquee.cluster;

import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.event.Event;
import io.marquee.ingest.Listing;
import io.marquee.store.Catalogue;
import io.marquee.store.Listings;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * Writes listings to the log, if the catalogue has room for them. Thread-safe.
 *
 * <p>Every replica writes them under one transactional id, and looks for room inside the
 * transaction. If another replica has begun since, Kafka fences this one, which looks again. So two
 * cannot both take the last room.
 */
final class LoggedCatalogue implements AutoCloseable {
  private final LogWriter log;
  private final LogWriter bulkLog;
  private final ChangePartitioner partitioner;
  private final Listings listings;
  private final long maxBytes;

  LoggedCatalogue(
      LogWriter.Factory writers, ChangePartitioner partitioner, Listings listings, long maxBytes) {
    String id = writers.settings().logTopic() + "-catalogue";
    this.log = writers.open(() -> id, LogWriter.BRIEF);
    this.bulkLog = writers.open(() -> id, LogWriter.LENGTHY);
    this.partitioner = partitioner;
    this.listings = listings;
    this.maxBytes = maxBytes;
  }

  /** One at a time: callers that shared a transaction would not see each other's listings. */
  synchronized void list(Collection<Listing> added, boolean replacing) {
    Map<String, Listing> byVideo = new HashMap<>();
    added.forEach(listing -> byVideo.merge(listing.video(), listing, Catalogue::merge));
    (added.size() > LogWriter.BULK_ROWS ? bulkLog : log)
        .append(
            partitioner.split(added, replacing), transaction -> requireRoom(byVideo, replacing));
  }

  @Override
  public void close() {
    log.close();
    bulkLog.close();
  }

  private void requireRoom(Map<String, Listing> added, boolean replacing) {
    long bytes = added.values().stream().mapToLong(Catalogue::memoryBytes).sum();
    bytes += replacing ? 0 : listings.counts().listedBytes();
    if (!replacing && bytes > maxBytes) {
      for (Listings.Entry old : listings.find(added.keySet())) {
        bytes -= savedByMerging(old, Objects.requireNonNull(added.get(old.listing().video())));
      }
    }
    Catalogue.requireWithin(bytes, maxBytes);
  }

  private static long savedByMerging(Listings.Entry old, Listing later) {
    Listing earlier = old.listing();
    // A video that is known only from its requests has a blank listing, which takes no room.
    boolean learned = old.size() != Event.UNKNOWN || old.segmented() != null;
    if (learned && earlier.equals(new Listing(earlier.video(), Event.UNKNOWN, null, null))) {
      return 0;
    }
    return Catalogue.memoryBytes(earlier)
        + Catalogue.memoryBytes(later)
        - Catalogue.memoryBytes(Catalogue.merge(earlier, later));
  }
}
