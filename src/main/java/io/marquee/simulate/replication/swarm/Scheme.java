package io.marquee.simulate.replication.swarm;

/** Decides when a video gains and loses replicas. One instance serves one run. */
public interface Scheme {
  /** Sees a view before it gets its sources. */
  void onRequest(View view);

  /** Looks again, every few seconds, at a video that has replicas and no recent request. */
  void review(SwarmVideo video);

  /** How many replicas a decrease drops at a review, where it would drop one at a request. */
  static int halfOfReplicas(SwarmVideo video) {
    return (video.replicas() + 1) / 2;
  }
}
