package io.marquee.simulate.replication.network;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/**
 * Moves flows over links with max-min fairness, and keeps the simulation's clock. A flow gets its
 * reservation, if it has one, plus a fair share of what is not reserved.
 *
 * <p>A change costs the flows of the links that it reaches. A link with over 64 flows may stand up
 * to 2% below full, which is the price of not moving them all at each arrival.
 */
public final class FairNetwork {
  /*
   * Each link has a level, and a flow's share is the lower of its two links' levels. A link sets
   * its level so that it is exactly full, given the levels at the far ends of its flows. When that
   * changes a flow, the link at the far end does the same. This settles on the max-min allocation,
   * tightest bottleneck first, and visits only the links that a change reaches.
   *
   * A flash crowd can put thousands of flows on one link, and each arrival would move them all. So
   * a crowded link aims just below full, and keeps its level while the load stays in a narrow band.
   */
  static final int CROWDED_FLOWS = 64;
  static final double CROWDED_LEAST_LOAD = 0.98;
  private static final double CROWDED_HEADROOM = (1 - CROWDED_LEAST_LOAD) / 2;

  /** Differences below this share of a link's capacity are rounding. */
  private static final double TOLERANCE = 1e-10;

  private final ArrivalQueue arrivals = new ArrivalQueue();
  private final Queue<Link> linksToShare = new ArrayDeque<>();
  private final List<Flow> flowsToSchedule = new ArrayList<>();
  private double now;

  public double now() {
    return now;
  }

  /** Starts a flow. The caller sees to it that both links have {@code reserved} to spare. */
  public Flow send(Link up, Link down, long bytes, double reserved, Runnable onArrival) {
    Flow flow = new Flow(up, down, bytes, reserved, now, onArrival);
    up.add(flow, now);
    down.add(flow, now);
    shareLater(up);
    shareLater(down);
    scheduleLater(flow);
    return flow;
  }

  /** Delivers every flow that arrives by {@code time}, and moves the clock there. */
  public void runUntil(double time) {
    settle();
    while (arrivals.nextTime() <= time) {
      deliverNext();
    }
    now = time;
  }

  /** Whether no flow is under way. */
  public boolean isIdle() {
    return flowsToSchedule.isEmpty() && arrivals.nextTime() == Double.POSITIVE_INFINITY;
  }

  /** When the next flow will arrive, if no other starts; infinity if idle. */
  public double nextArrival() {
    settle();
    return arrivals.nextTime();
  }

  private void deliverNext() {
    now = arrivals.nextTime();
    // The parts of one view tend to end together, and one sharing then serves for them all.
    while (arrivals.nextTime() <= now) {
      Flow flow = arrivals.removeNext();
      flow.up.remove(flow, now);
      flow.down.remove(flow, now);
      shareLater(flow.up);
      shareLater(flow.down);
      flow.onArrival.run();
    }
    settle();
  }

  private void settle() {
    for (Link link = linksToShare.poll(); link != null; link = linksToShare.poll()) {
      link.awaitsSharing = false;
      if (!isSettled(link)) {
        share(link);
      }
    }
    for (Flow flow : flowsToSchedule) {
      flow.awaitsScheduling = false;
      flow.predictArrival();
      arrivals.schedule(flow);
    }
    flowsToSchedule.clear();
  }

  private static boolean isSettled(Link link) {
    double utilisation = link.load() / link.capacity;
    if (utilisation > 1 + TOLERANCE) {
      return false;
    }
    boolean limitsNoFlow = link.level == link.capacity;
    return limitsNoFlow || utilisation >= (isCrowded(link) ? CROWDED_LEAST_LOAD : 1 - TOLERANCE);
  }

  private static boolean isCrowded(Link link) {
    return link.flows.size() > CROWDED_FLOWS;
  }

  private void share(Link link) {
    link.level = levelThatFills(link);
    for (Flow flow : link.flows) {
      if (flow.takeFairShare(now)) {
        shareLater(flow.otherThan(link));
        scheduleLater(flow);
      }
    }
  }

  /** Water-filling: flows held lower at their far end leave the rest to the others. */
  private static double levelThatFills(Link link) {
    double room = link.unreserved() * (isCrowded(link) ? 1 - CROWDED_HEADROOM : 1);
    int unheld = link.flows.size();
    double left = room;
    while (unheld > 0) {
      double level = left / unheld;
      int stillUnheld = 0;
      left = room;
      for (Flow flow : link.flows) {
        double farLevel = flow.otherThan(link).level;
        if (farLevel < level) {
          left -= farLevel;
        } else {
          stillUnheld++;
        }
      }
      if (stillUnheld >= unheld) {
        return level;
      }
      unheld = stillUnheld;
    }
    return link.capacity;
  }

  private void shareLater(Link link) {
    if (!link.awaitsSharing) {
      link.awaitsSharing = true;
      linksToShare.add(link);
    }
  }

  private void scheduleLater(Flow flow) {
    if (!flow.awaitsScheduling) {
      flow.awaitsScheduling = true;
      flowsToSchedule.add(flow);
    }
  }
}
