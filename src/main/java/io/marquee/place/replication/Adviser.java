package io.marquee.place.replication;

import io.marquee.place.request.Live;

/** A policy of a replication plan. */
interface Adviser {
  /** A number of copies, and why in a few words. The plan holds it within its limits. */
  record Opinion(int replicas, String reason) {}

  Opinion advise(Title title, Live.Outlook outlook);
}
