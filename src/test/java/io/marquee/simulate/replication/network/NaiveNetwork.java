package io.marquee.simulate.replication.network;

import java.util.ArrayList;
import java.util.List;

/** Max-min fairness by the textbook: fill the tightest link, fix its flows, and repeat. */
final class NaiveNetwork {
  record Transfer(double start, int up, int down, long bytes) {
    boolean crosses(int link) {
      return link == up || link == down;
    }
  }

  private NaiveNetwork() {}

  /** Speeds are bytes a second, and the transfers are in order of their starts. */
  static double[] finishingTimes(double[] speeds, List<Transfer> transfers) {
    double[] left = transfers.stream().mapToDouble(Transfer::bytes).toArray();
    double[] finished = new double[left.length];
    List<Integer> active = new ArrayList<>();
    int started = 0;
    double now = 0;
    while (started < left.length || !active.isEmpty()) {
      double[] rates = rates(speeds, transfers, active);
      double start = started < left.length ? transfers.get(started).start() : Double.MAX_VALUE;
      double next = start;
      for (int flow : active) {
        next = Math.min(next, now + left[flow] / rates[flow]);
      }
      for (int flow : active) {
        left[flow] -= rates[flow] * (next - now);
        finished[flow] = next;
      }
      active.removeIf(flow -> left[flow] < 1e-9);
      if (next == start) {
        active.add(started++);
      }
      now = next;
    }
    return finished;
  }

  private static double[] rates(double[] speeds, List<Transfer> transfers, List<Integer> active) {
    double[] rates = new double[transfers.size()];
    double[] room = speeds.clone();
    List<Integer> open = new ArrayList<>(active);
    while (!open.isEmpty()) {
      List<Integer> tightest = List.of();
      double share = Double.POSITIVE_INFINITY;
      for (int link = 0; link < room.length; link++) {
        int crossed = link;
        List<Integer> flows = open.stream().filter(f -> transfers.get(f).crosses(crossed)).toList();
        if (!flows.isEmpty() && room[link] / flows.size() < share) {
          share = room[link] / flows.size();
          tightest = flows;
        }
      }
      for (int flow : tightest) {
        rates[flow] = share;
        room[transfers.get(flow).up()] -= share;
        room[transfers.get(flow).down()] -= share;
      }
      open.removeAll(tightest);
    }
    return rates;
  }
}
