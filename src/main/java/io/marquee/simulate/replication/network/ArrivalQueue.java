package io.marquee.simulate.replication.network;

import java.util.ArrayList;
import java.util.List;

/** Flows by arrival time: a binary heap in which a flow knows its place, so that it can move. */
final class ArrivalQueue {
  private final List<Flow> heap = new ArrayList<>();

  /** When the next flow arrives; infinity if there is none. */
  double nextTime() {
    return heap.isEmpty() ? Double.POSITIVE_INFINITY : heap.get(0).arrivesAt;
  }

  /** Adds the flow, or moves it to match its new arrival time. */
  void schedule(Flow flow) {
    if (flow.queueIndex < 0) {
      flow.queueIndex = heap.size();
      heap.add(flow);
    }
    sink(flow, rise(flow, flow.queueIndex));
  }

  Flow removeNext() {
    Flow next = heap.get(0);
    Flow last = heap.remove(heap.size() - 1);
    if (!heap.isEmpty()) {
      sink(last, 0);
    }
    next.queueIndex = -1;
    return next;
  }

  private int rise(Flow flow, int from) {
    int at = from;
    while (at > 0 && heap.get((at - 1) / 2).arrivesAt > flow.arrivesAt) {
      put(heap.get((at - 1) / 2), at);
      at = (at - 1) / 2;
    }
    return at;
  }

  private void sink(Flow flow, int from) {
    int at = from;
    for (int child = 2 * at + 1; child < heap.size(); child = 2 * at + 1) {
      if (child + 1 < heap.size() && heap.get(child + 1).arrivesAt < heap.get(child).arrivesAt) {
        child++;
      }
      if (heap.get(child).arrivesAt >= flow.arrivesAt) {
        break;
      }
      put(heap.get(child), at);
      at = child;
    }
    put(flow, at);
  }

  private void put(Flow flow, int index) {
    heap.set(index, flow);
    flow.queueIndex = index;
  }
}
