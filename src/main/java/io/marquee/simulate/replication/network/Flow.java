package io.marquee.simulate.replication.network;

/** Bytes on their way from one device's uplink to another's downlink. */
final class Flow {
  final Link up;
  final Link down;

  /** Bandwidth that the network guarantees, on top of which the flow gets its fair share. */
  final double reserved;

  final Runnable onArrival;

  /** When the last byte will arrive at the rate last scheduled. */
  double arrivesAt;

  /** The place in the {@link ArrivalQueue}, or -1. */
  int queueIndex = -1;

  boolean awaitsScheduling;

  private double share;
  private double bitsLeft;
  private double countedAt;
  private int upSlot;
  private int downSlot;

  Flow(Link up, Link down, long bytes, double reserved, double now, Runnable onArrival) {
    this.up = up;
    this.down = down;
    this.reserved = reserved;
    this.onArrival = onArrival;
    this.bitsLeft = (double) bytes * Byte.SIZE;
    this.countedAt = now;
    this.share = fairShare();
  }

  double rate() {
    return reserved + share;
  }

  double fairShare() {
    return Math.min(up.level, down.level);
  }

  /** Takes the share that the links now allow, and says whether that is a change. */
  boolean takeFairShare(double now) {
    double change = fairShare() - share;
    if (change == 0) {
      return false;
    }
    bitsLeft = Math.max(0, bitsLeft - rate() * (now - countedAt));
    countedAt = now;
    share = fairShare();
    up.changeLoad(change, now);
    down.changeLoad(change, now);
    return true;
  }

  void predictArrival() {
    arrivesAt = bitsLeft == 0 ? countedAt : countedAt + bitsLeft / rate();
  }

  Link otherThan(Link link) {
    return link.equals(up) ? down : up;
  }

  int slot(Link link) {
    return link.equals(up) ? upSlot : downSlot;
  }

  void setSlot(Link link, int slot) {
    if (link.equals(up)) {
      upSlot = slot;
    } else {
      downSlot = slot;
    }
  }
}
