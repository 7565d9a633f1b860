package io.marquee.guide;

import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;

/** All that can be done to a stock cache. Each call is one control request. */
public interface EdgeControl {
  /** What came of a touch. */
  enum Touch {
    HELD,
    ABSENT,
    /** The cache has the object, but would fetch it again. */
    EXPIRED,
    /** The rate limit was reached, or the edge was not. */
    NOT_SENT
  }

  /** For a guide that only observes. */
  EdgeControl NONE =
      new EdgeControl() {
        @Override
        public Touch touch(long object) {
          return Touch.NOT_SENT;
        }

        @Override
        public void setGate(@Nullable LongSet admittedTitles) {}

        @Override
        public void admit(long title) {}
      };

  /** Moves a held object to the young end of the LRU list, and fetches nothing. */
  Touch touch(long object);

  /** Has the cache store only these titles' misses; or, for null, every miss. */
  void setGate(@Nullable LongSet admittedTitles);

  /** Adds a title to those that the gate admits. */
  void admit(long title);
}
