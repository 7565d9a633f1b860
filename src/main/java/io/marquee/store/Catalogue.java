package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Scoring;
import io.marquee.ingest.Listing;
import io.marquee.ingest.TooLargeException;
import io.marquee.ingest.title.SegmentedTitles;
import it.unimi.dsi.fastutil.objects.Object2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2LongMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What is known of each video besides its demand. A size that the operator listed outranks one
 * learned from events, and that outranks an estimate from a segmented title's objects. Changes come
 * through the {@link Intake}. Thread-safe.
 *
 * <p>Listings, learned sizes and segmented titles are each bounded by an estimate of the heap they
 * take. Listings past the bound are refused; the others make room by forgetting the least recently
 * seen.
 */
public final class Catalogue implements Listings {

  private static final int LISTING_OVERHEAD = 80;
  private static final int LEARNED_OVERHEAD = 40;
  private static final int STRING_OVERHEAD = 48;

  /** A large batch lets readers in between its slices. */
  private static final int SLICE_ROWS = 1 << 14;

  private final long maxBytes;
  private final Object2LongLinkedOpenHashMap<String> learned;
  private final SegmentedTitles segmented;
  private NavigableMap<String, Listing> listed = new TreeMap<>();

  /** Listings seldom change, so a capture shares them until they do. */
  private boolean listedIsCaptured;

  private long listedBytes;
  private long learnedBytes;

  public Catalogue(long maxBytes) {
    this.maxBytes = maxBytes;
    this.segmented = new SegmentedTitles(maxBytes);
    this.learned = new Object2LongLinkedOpenHashMap<>();
    learned.defaultReturnValue(Event.UNKNOWN);
  }

  private Catalogue(Catalogue live) {
    this.maxBytes = live.maxBytes;
    this.learned = live.learned.clone();
    this.segmented = live.segmented.capture();
    this.listed = live.listed;
  }

  /** The catalogue as it is now, to be read only. It copies tables, but no entry. */
  synchronized Catalogue capture() {
    listedIsCaptured = true;
    return new Catalogue(this);
  }

  /** Each video's {@link #size}, for a scoreboard. */
  public Scoring.Sizes sizes() {
    return new Scoring.Sizes() {
      @Override
      public long applyAsLong(String video) {
        return size(video);
      }

      @Override
      public ToLongFunction<String> asOfNow() {
        return capture()::size;
      }
    };
  }

  /** About how much heap a listing takes. */
  public static long memoryBytes(@Nullable Listing listing) {
    return listing == null
        ? 0
        : LISTING_OVERHEAD + bytes(listing.video()) + bytes(listing.title()) + bytes(listing.url());
  }

  /** The bytes a cache needs to hold the video, or {@link Event#UNKNOWN}. */
  public synchronized long size(String video) {
    long stated = statedSize(video);
    return stated == Event.UNKNOWN ? segmented.size(video) : stated;
  }

  private long statedSize(String video) {
    Listing listing = listed.get(video);
    return listing != null && listing.size() != Event.UNKNOWN
        ? listing.size()
        : learned.getLong(video);
  }

  @Override
  public synchronized List<Entry> find(Collection<String> videos) {
    return videos.stream().filter(this::knows).map(this::entry).toList();
  }

  @Override
  public synchronized List<Entry> after(String after, int count) {
    return listed.tailMap(after, false).keySet().stream().limit(count).map(this::entry).toList();
  }

  @Override
  public synchronized Counts counts() {
    return new Counts(listed.size(), listedBytes, learned.size(), segmented.count());
  }

  /** Throws if listings of this size in all are past their bound. */
  public static void requireWithin(long bytes, long maxBytes) {
    if (bytes > maxBytes) {
      throw new TooLargeException(
          "the catalogue would take %d bytes, above marquee.catalogue.max-memory, which is %d"
              .formatted(bytes, maxBytes));
    }
  }

  private Entry entry(String video) {
    long size = size(video);
    return new Entry(
        listed.getOrDefault(video, new Listing(video, Event.UNKNOWN, null, null)),
        size,
        segmented.has(video)
            ? new Segmented(size != statedSize(video), segmented.manifest(video))
            : null);
  }

  synchronized boolean knows(String video) {
    return listed.containsKey(video) || learned.containsKey(video) || segmented.has(video);
  }

  /** Throws if {@link #put} would take the listings past their bound. */
  synchronized void requireRoom(Collection<Listing> listings, boolean replacing) {
    long total = replacing ? 0 : listedBytes;
    for (Listing merged : merged(listings, replacing)) {
      total += memoryBytes(merged) - (replacing ? 0 : memoryBytes(listed.get(merged.video())));
    }
    requireWithin(total, maxBytes);
  }

  /** Unless replacing them all, what a listing leaves out is kept from the video's earlier one. */
  synchronized void put(Collection<Listing> listings, boolean replacing) {
    Collection<Listing> changed = merged(listings, replacing);
    if (replacing) {
      listed = new TreeMap<>();
      listedBytes = 0;
    }
    ownListings();
    for (Listing listing : changed) {
      listedBytes += memoryBytes(listing) - memoryBytes(listed.put(listing.video(), listing));
    }
  }

  /** Forgets a video's listing and all that was learned of it. */
  synchronized void remove(String video) {
    ownListings();
    listedBytes -= memoryBytes(listed.remove(video));
    forgetSize(video);
    segmented.forget(video);
  }

  synchronized void write(Output out) {
    writeListings(out, listed.values());
    out.putCount(learned.size());
    for (Object2LongMap.Entry<String> size : learned.object2LongEntrySet()) {
      out.putText(size.getKey());
      out.putCount(size.getLongValue());
    }
  }

  synchronized void read(Input in) {
    put(readListings(in), true);
    for (int left = in.getSize(); left > 0; left--) {
      learn(in.getText(), in.getCount());
    }
  }

  synchronized void writeSegmented(Output out) {
    segmented.write(out);
  }

  synchronized void readSegmented(Input in) {
    segmented.read(in);
  }

  /** Notes the objects and the sizes that a folded batch carries. The last size given stands. */
  void learn(EventBatch batch) {
    for (int from = 0; from < batch.size(); from += SLICE_ROWS) {
      learn(batch, from, Math.min(batch.size(), from + SLICE_ROWS));
    }
  }

  private synchronized void learn(EventBatch batch, int from, int to) {
    segmented.learn(batch, from, to);
    for (int row = from; row < to; row++) {
      if (batch.videoSize(row) <= 0 || batch.isBackground(row)) {
        continue;
      }
      if (segmented.isSizeOfOneFile(batch, row)) {
        // Before its manifest was seen, such a size was taken for the video's.
        forgetSize(batch.video(row));
      } else {
        learn(batch.video(row), batch.videoSize(row));
      }
    }
  }

  private void learn(String video, long size) {
    if (learned.putAndMoveToLast(video, size) == Event.UNKNOWN) {
      learnedBytes += LEARNED_OVERHEAD + bytes(video);
      while (learnedBytes > maxBytes) {
        forgetSize(learned.firstKey());
      }
    }
  }

  private void ownListings() {
    if (listedIsCaptured) {
      listed = new TreeMap<>(listed);
      listedIsCaptured = false;
    }
  }

  private void forgetSize(String video) {
    if (learned.removeLong(video) != Event.UNKNOWN) {
      learnedBytes -= LEARNED_OVERHEAD + bytes(video);
    }
  }

  private Collection<Listing> merged(Collection<Listing> listings, boolean replacing) {
    Map<String, Listing> changed = new HashMap<>();
    for (Listing listing : listings) {
      Listing earlier =
          changed.getOrDefault(listing.video(), replacing ? null : listed.get(listing.video()));
      changed.put(listing.video(), earlier == null ? listing : merge(earlier, listing));
    }
    return changed.values();
  }

  /** What the later listing of a video leaves out is kept from the earlier. */
  public static Listing merge(Listing earlier, Listing later) {
    return new Listing(
        later.video(),
        later.size() == Event.UNKNOWN ? earlier.size() : later.size(),
        later.title() == null ? earlier.title() : later.title(),
        later.url() == null ? earlier.url() : later.url());
  }

  private static long bytes(@Nullable String text) {
    if (text == null) {
      return 0;
    }
    boolean latin = text.chars().allMatch(character -> character <= 0xff);
    return STRING_OVERHEAD + (latin ? 1L : 2L) * text.length();
  }

  static void writeListings(Output out, Collection<Listing> listings) {
    out.putCount(listings.size());
    for (Listing listing : listings) {
      out.putText(listing.video());
      out.putSigned(listing.size());
      out.putOptionalText(listing.title());
      out.putOptionalText(listing.url());
    }
  }

  static List<Listing> readListings(Input in) {
    List<Listing> listings = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      listings.add(
          new Listing(in.getText(), in.getSigned(), in.getOptionalText(), in.getOptionalText()));
    }
    return listings;
  }
}
