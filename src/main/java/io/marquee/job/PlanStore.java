package io.marquee.job;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Where a {@link PlanArchive} puts plans' bytes: files, or Kafka. It decides nothing. */
public interface PlanStore {
  /** A stored plan without its outcome, which takes {@code bytes}. */
  record Summary(String id, Instant finished, long bytes) {}

  /** The plans that this process is to serve from its start, in any order. */
  List<Summary> list() throws IOException;

  boolean has(String id);

  /** Empty if the plan is not here. */
  Optional<Outcome.Rendered> get(String id) throws IOException;

  void put(String id, Instant finished, Outcome.Rendered outcome) throws IOException;

  void delete(String id) throws IOException;
}
