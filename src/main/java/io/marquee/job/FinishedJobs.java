package io.marquee.job;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.Ticker;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finished jobs, within their limits of age, number and size. The oldest go first, and the newest
 * stays whatever its size. Not thread-safe.
 *
 * <p>Caffeine keeps only the ages. Number and size are judged at each {@link #add}, in one pass
 * over the jobs, which are a hundred by default. Size has two bounds: past that on the heap, an
 * archived job gives up its outcome and stays listed, and any other is dropped.
 */
final class FinishedJobs {
  /** Changed in place, since putting it again would start its age afresh. */
  private static final class Kept {
    Job job;
    final long bytes;
    final boolean archived;
    final long order;
    final Duration life;

    Kept(Job job, long bytes, boolean archived, long order, Duration life) {
      this.job = job;
      this.bytes = bytes;
      this.archived = archived;
      this.order = order;
      this.life = life;
    }

    long heapBytes() {
      return job.status().outcome() == null ? 0 : bytes;
    }
  }

  private final Jobs.Limits limits;
  private final Cache<String, Kept> byId;
  private long added;

  FinishedJobs(Jobs.Limits limits, Archive archive, Ticker ticker) {
    this.limits = limits;
    // The listener runs on a thread of Caffeine's, so no caller waits for a deletion.
    this.byId =
        Caffeine.newBuilder()
            .ticker(ticker)
            .expireAfter(Expiry.creating((String id, Kept kept) -> kept.life))
            .<String, Kept>removalListener((id, job, cause) -> archive.delete(String.valueOf(id)))
            .build();
  }

  /** Adds a job whose outcome has that size. One that is archived can do without it in the heap. */
  void add(Job job, long bytes, boolean archived, Duration age) {
    // Caffeine's own size bound favours what is often read, and could drop the newest result.
    List<Kept> older =
        byId.asMap().values().stream()
            .sorted(Comparator.comparingLong(kept -> kept.order))
            .toList();
    // A clock that has been set back gives no job a longer life.
    Duration life = age.isNegative() ? limits.expiry() : limits.expiry().minus(age);
    Kept newest = new Kept(job, bytes, archived, added++, life);
    int count = older.size() + 1;
    long allBytes = bytes + older.stream().mapToLong(kept -> kept.bytes).sum();
    long heapBytes = newest.heapBytes() + older.stream().mapToLong(Kept::heapBytes).sum();
    for (Kept kept : older) {
      boolean crowdsHeap = heapBytes > limits.heapBytes() && kept.heapBytes() > 0;
      if (!limits.hasRoomFor(count, allBytes) || (crowdsHeap && !kept.archived)) {
        count--;
        allBytes -= kept.bytes;
        heapBytes -= kept.heapBytes();
        byId.invalidate(kept.job.id());
      } else if (crowdsHeap) {
        heapBytes -= kept.heapBytes();
        kept.job = kept.job.doneWith(null);
      }
    }
    byId.put(job.id(), newest);
  }

  /** A done job has no outcome if that is only in the archive. */
  @Nullable Job find(String id) {
    Kept kept = byId.getIfPresent(id);
    return kept == null ? null : kept.job;
  }

  List<Job> list() {
    return byId.asMap().values().stream().map(kept -> kept.job).toList();
  }
}
