package io.marquee.simulate.replication.network;

import java.util.ArrayList;
import java.util.List;

/** One direction of a device's access link. Only {@link FairNetwork} changes it. */
public final class Link {
  public final double capacity;
  public final List<Flow> flows = new ArrayList<>(0);

  /** The most that any flow gets here beyond its reservation; the capacity if nothing is short. */
  double level;

  boolean awaitsSharing;

  private double reserved;
  private double load;
  private double loadSince;
  private double peakLoad;
  private double bitsCarried;

  public Link(double capacity) {
    this.capacity = capacity;
    this.level = capacity;
  }

  public double load() {
    return load;
  }

  public double unreserved() {
    return Math.max(0, capacity - reserved);
  }

  /** What one more flow would get if every flow took an equal part. */
  public double nextShare() {
    return capacity / (flows.size() + 1);
  }

  /** The highest load that lasted for any time, as a share of the capacity. */
  public double peakUtilisation() {
    return peakLoad / capacity;
  }

  /** The load summed over time. It is kept apart from the flows' own counts, to check them. */
  public double bytesCarried() {
    return bitsCarried / Byte.SIZE;
  }

  void add(Flow flow, double now) {
    flow.setSlot(this, flows.size());
    flows.add(flow);
    reserved += flow.reserved;
    changeLoad(flow.rate(), now);
  }

  void remove(Flow flow, double now) {
    Flow last = flows.remove(flows.size() - 1);
    if (!last.equals(flow)) {
      flows.set(flow.slot(this), last);
      last.setSlot(this, flow.slot(this));
    }
    reserved -= flow.reserved;
    changeLoad(-flow.rate(), now);
    if (flows.isEmpty()) {
      // Sheds the rounding errors of the running sums.
      reserved = 0;
      load = 0;
    }
  }

  void changeLoad(double change, double now) {
    if (now > loadSince) {
      bitsCarried += load * (now - loadSince);
      peakLoad = Math.max(peakLoad, load);
      loadSince = now;
    }
    load += change;
  }
}
