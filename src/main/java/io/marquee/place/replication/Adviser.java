package io.marquee.place.replication;

import io.marquee.place.request.Live;

/** A policy of a replication plan. */
interface Adviser {
  /** A number of copies, and why in a few words. The plan holds it within its limits. */
  record Recommendation(int replicas, String reason) {}

  Recommendation advise(ReplicatedVideo title, Live.Outlook outlook);
}
