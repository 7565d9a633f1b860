package io.marquee.job;

import java.util.List;

/** Where done jobs outlive the process. It chooses which kinds to keep. */
public interface Archive {
  Archive NONE = new Archive() {};

  /** A job that an earlier process finished. */
  record Entry(String id, String kind, Outcome outcome) {}

  /** Oldest first. */
  default List<Entry> restore() {
    return List.of();
  }

  /** Called before the job is seen to be done. */
  default void save(Entry job) {}

  default void delete(String id) {}
}
