package io.marquee.job;

import java.util.List;
import java.util.Optional;

/** The jobs that can be followed. Every call may block. */
public interface JobBoard {
  Optional<Job> find(String id);

  /** Every job that has not expired, newest first. Their outcomes may be left out. */
  List<Job> list();

  /** Cancels a job that has not finished; one that has is left as it is. */
  Optional<Job> cancel(String id);
}
