package io.marquee.simulate.replication.swarm;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The holders that would serve a view fastest, and the rate that they offer together. The parts are
 * equal, so the slowest source sets the pace, and fewer sources can be faster than more.
 */
record BestSources(List<Copy> copies, double rate) {

  /**
   * Picks up to {@code most} holders. Among equals it prefers the viewer's own domain.
   *
   * @param offer the bandwidth that a device can give to one more flow; zero rules it out
   */
  static BestSources of(View view, int most, ToDoubleFunction<Device> offer) {
    List<Copy> best = new ArrayList<>(most + 1);
    double[] offers = new double[most + 1];
    for (Copy holder : view.video.holders) {
      double offered = offer.applyAsDouble(holder.device);
      if (offered <= 0) {
        continue;
      }
      boolean isNear = holder.device.domain == view.viewer.domain;
      int place = best.size();
      while (place > 0
          && (offered > offers[place - 1] || (isNear && offered == offers[place - 1]))) {
        offers[place] = offers[place - 1];
        place--;
      }
      offers[place] = offered;
      best.add(place, holder);
      if (best.size() > most) {
        best.remove(most);
      }
    }
    return fastestPrefix(best, offers, view.viewer.down.capacity);
  }

  /** If so, waiting can bring no better offer. */
  boolean firstIsIdle() {
    return !copies.isEmpty() && copies.get(0).device.up.flows.isEmpty();
  }

  private static BestSources fastestPrefix(List<Copy> best, double[] offers, double downlink) {
    int fastestCount = 0;
    double fastestRate = 0;
    for (int count = 1; count <= best.size(); count++) {
      double rate = Math.min(downlink, count * offers[count - 1]);
      if (rate >= fastestRate) {
        fastestCount = count;
        fastestRate = rate;
      }
    }
    return new BestSources(best.subList(0, fastestCount), fastestRate);
  }
}
