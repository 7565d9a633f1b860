package io.marquee.simulate.replication.swarm;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the copies that serve a view. Each sends an equal part. */
interface Scheduler {
  /**
   * The sources of one view.
   *
   * @param reserved the bandwidth that the network reserves for the view, over all its sources
   * @param owed the rate that the scheduler means to protect by itself, over all its sources
   */
  record Assignment(List<Copy> copies, double reserved, double owed) {}

  /**
   * Returns the sources, or null if the view should wait. It must not wait on idle devices.
   *
   * @param rateNeeded what the view must average from now on; infinite if it cannot be on time
   */
  @Nullable Assignment choose(View view, double rateNeeded);
}
