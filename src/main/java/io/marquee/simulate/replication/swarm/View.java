package io.marquee.simulate.replication.swarm;

import org.jspecify.annotations.Nullable;

/** One consumer's download of one video. */
final class View {
  final int number;
  final SwarmVideo video;
  final Device viewer;
  final double requestedAt;

  /** The copy that the viewer will keep, if any. */
  @Nullable Copy kept;

  int partsLeft;

  View(int number, SwarmVideo video, Device viewer, double requestedAt) {
    this.number = number;
    this.video = video;
    this.viewer = viewer;
    this.requestedAt = requestedAt;
  }
}
