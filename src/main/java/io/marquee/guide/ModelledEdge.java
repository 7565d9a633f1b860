package io.marquee.guide;

import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A made-up edge: an exact LRU, and the guide that steers it. Not thread-safe. */
public final class ModelledEdge implements EdgeControl {
  private final LruModel cache;
  private final EdgeGuide guide;
  private @Nullable LongSet admitted;
  private long touches;

  public ModelledEdge(long capacity) {
    cache = new LruModel(capacity, Integer.MAX_VALUE);
    guide = new EdgeGuide(GuideOptions.of(capacity, false));
  }

  /** The caller gives it views and guidance, and has it step on this edge. */
  public EdgeGuide guide() {
    return guide;
  }

  public long touches() {
    return touches;
  }

  /** Serves a request and tells the guide. Returns whether it was a hit. */
  public boolean serve(EdgeRequest request) {
    boolean passes = admitted == null || admitted.contains(request.title());
    boolean hit = cache.serve(request, passes, 0);
    guide.observe(
        request, hit ? CacheResult.HIT : passes ? CacheResult.MISS : CacheResult.NOT_STORED);
    return hit;
  }

  @Override
  public Touch touch(long object) {
    touches++;
    int slot = cache.find(object);
    if (slot == ObjectTable.ABSENT) {
      return Touch.ABSENT;
    }
    cache.touch(slot);
    return Touch.HELD;
  }

  @Override
  public void setGate(@Nullable LongSet admittedTitles) {
    admitted = admittedTitles;
  }

  @Override
  public void admit(long title) {
    Objects.requireNonNull(admitted).add(title);
  }
}
