package io.marquee.ingest.check;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Optional;

/**
 * Looks for {@link Symptom#ONE_ID_TAKES_ALL}. One live channel rightly takes everything, so the id
 * must also have more ways in than a title has: manifests or files that playbacks start from.
 */
final class MergedTitleDetector {
  private static final int JUDGED = 300;
  private static final int LEAST_PLAYBACKS = 100;
  private static final double LEAST_SHARE = 0.8;

  /** One title may well have a manifest for each of a few protocols and devices. */
  private static final int LEAST_ENTRIES = 7;

  private final RingBuffer ids = new RingBuffer(JUDGED);

  /** What each playback started from: a key for a manifest, and its complement for a file. */
  private final RingBuffer entries = new RingBuffer(JUDGED);

  /** Manifests and files that were fetched within a playback, and so are parts of a title. */
  private final RingBuffer parts = new RingBuffer(4 * JUDGED);

  private final RingBuffer idsOfParts = new RingBuffer(4 * JUDGED);

  /** {@code key} is not negative. */
  void addPlayback(long id, long key, boolean manifest) {
    ids.add(id);
    entries.add(manifest ? key : ~key);
  }

  void addPart(long id, long key, boolean manifest) {
    idsOfParts.add(id);
    parts.add(manifest ? key : ~key);
  }

  Optional<MappingWarning> warning() {
    long leader = majority();
    int playbacks = ids.count(leader);
    if (playbacks < Math.max(LEAST_PLAYBACKS, LEAST_SHARE * ids.size())) {
      return Optional.empty();
    }
    int ways = entriesOf(leader, playbacks);
    return ways < LEAST_ENTRIES
        ? Optional.empty()
        : Optional.of(
            Symptom.ONE_ID_TAKES_ALL.warning(
                "it had %d of %d recent playbacks, which began at %d or more manifests or files",
                playbacks, ids.size(), ways));
  }

  /** An entry that only one playback used may be a session's own, and does not count. */
  private int entriesOf(long id, int playbacks) {
    Long2IntMap starts = countOf(id, ids, entries);
    Long2IntMap within = countOf(id, idsOfParts, parts);
    // Where playbacks go from file to file, the files are segments.
    boolean filesAreTitles = idsOfParts.count(id) < playbacks / 2;
    int ways = 0;
    for (Long2IntMap.Entry entry : starts.long2IntEntrySet()) {
      boolean used = entry.getIntValue() > Math.max(1, within.get(entry.getLongKey()));
      ways += used && (entry.getLongKey() >= 0 || filesAreTitles) ? 1 : 0;
    }
    return ways;
  }

  private static Long2IntMap countOf(long id, RingBuffer owners, RingBuffer keys) {
    Long2IntOpenHashMap counts = new Long2IntOpenHashMap();
    for (int age = 0; age < owners.size(); age++) {
      if (owners.get(age) == id) {
        counts.addTo(keys.get(age), 1);
      }
    }
    return counts;
  }

  /** The id of most playbacks if there is one, by Boyer and Moore's vote. */
  private long majority() {
    long leader = 0;
    int lead = 0;
    for (int age = 0; age < ids.size(); age++) {
      leader = lead == 0 ? ids.get(age) : leader;
      lead += ids.get(age) == leader ? 1 : -1;
    }
    return leader;
  }
}
