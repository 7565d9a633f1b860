package io.marquee.simulate.replication.swarm;

/** A video on one device's disk. A replica is a copy beyond the video's initial ones. */
final class Copy {
  final SwarmVideo video;
  final Device device;
  final boolean isReplica;

  /** Its place among the video's holders; -1 while it is arriving, and once it is dropped. */
  int holderIndex = -1;

  /** Transfers that read from it. Its space is not freed until they end. */
  int readers;

  boolean isDropped;

  Copy(SwarmVideo video, Device device, boolean isReplica) {
    this.video = video;
    this.device = device;
    this.isReplica = isReplica;
  }

  boolean canServe() {
    return holderIndex >= 0;
  }
}
