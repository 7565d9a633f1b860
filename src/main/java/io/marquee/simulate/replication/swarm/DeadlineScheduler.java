package io.marquee.simulate.replication.swarm;

import io.marquee.simulate.replication.network.NetworkSetup;
import org.jspecify.annotations.Nullable;

/**
 * A coordinator that needs nothing from the network: it only counts each device's transfers. A view
 * starts when its fair share of the least busy holders would bring it in on time, and would make no
 * view under way late.
 */
final class DeadlineScheduler implements Scheduler {
  /** A view that gets this share of its viewer's link is using bandwidth that was spare. */
  private static final double SPARE_SHARE = 0.9;

  private final int maxSources;

  DeadlineScheduler(NetworkSetup setup) {
    this.maxSources = setup.maxSources();
  }

  @Override
  public @Nullable Assignment choose(View view, double rateNeeded) {
    boolean spareFeeders = view.video.holders.stream().anyMatch(copy -> copy.device.feeding == 0);
    BestSources best = BestSources.of(view, maxSources, device -> offer(device, spareFeeders));
    if (best.copies().isEmpty()) {
      return null;
    }
    double owed = Double.isFinite(rateNeeded) ? rateNeeded : 0;
    // While new copies are on their way, a short wait beats crowding the old ones.
    boolean canWait = owed == 0 || view.video.hasCopiesArriving();
    double wanted = Math.max(owed, canWait ? SPARE_SHARE * view.viewer.down.capacity : 0);
    return best.rate() >= wanted || best.firstIsIdle()
        ? new Assignment(best.copies(), 0, owed)
        : null;
  }

  /** Nothing from a device that is making a copy, or that would slow its viewers too far. */
  private static double offer(Device device, boolean spareFeeders) {
    if (spareFeeders && device.feeding > 0) {
      return 0;
    }
    double share = device.up.nextShare();
    for (int i = 0; i < device.ratesOwed.size(); i++) {
      if (share < device.ratesOwed.getDouble(i)) {
        return 0;
      }
    }
    return share;
  }
}
