package io.marquee.simulate.replication.swarm;

import io.marquee.simulate.replication.network.NetworkSetup;
import org.jspecify.annotations.Nullable;

/** AREN's coordinator: a view starts when the network can reserve the rate that it needs. */
final class ReservingScheduler implements Scheduler {
  private final NetworkSetup setup;

  ReservingScheduler(NetworkSetup setup) {
    this.setup = setup;
  }

  @Override
  public @Nullable Assignment choose(View view, double rateNeeded) {
    BestSources best = BestSources.of(view, setup.maxSources(), device -> device.up.unreserved());
    double available = Math.min(best.rate(), view.viewer.down.unreserved());
    double needed = Double.isFinite(rateNeeded) ? rateNeeded : setup.bitrate();
    if (available < (best.firstIsIdle() ? setup.bitrate() : needed)) {
      return null;
    }
    // A viewer that will keep a replica takes all there is, so that it can soon serve the others.
    return new Assignment(
        best.copies(), view.kept == null ? Math.min(needed, available) : available, 0);
  }
}
