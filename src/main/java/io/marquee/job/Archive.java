package io.marquee.job;

import java.util.List;

/** Where done jobs outlive the process. It chooses which kinds to keep. */
public interface Archive {
  Archive NONE = new Archive() {};

  /** A job that an earlier process finished. */
  record Entry(String id, String kind, Outcome outcome) {
    public Job asJob(long sequence) {
      return Job.of(id, kind, sequence, new Job.Status(Job.State.DONE, 1, null, outcome, null));
    }
  }

  /** Oldest first. */
  default List<Entry> restore() {
    return List.of();
  }

  /** Called before the job is seen to be done. */
  default void save(Entry job) {}

  default void delete(String id) {}
}
