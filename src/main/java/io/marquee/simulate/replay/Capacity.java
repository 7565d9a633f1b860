package io.marquee.simulate.replay;

import io.marquee.simulate.trace.Trace;

/**
 * The room in each cache, in videos or in bytes.
 *
 * @param label as the user typed it
 */
public record Capacity(String label, long amount, boolean inBytes) {
  /** The room that a video takes, at least one. */
  public long weight(Trace.Catalogue catalogue, int video) {
    return inBytes ? Math.max(1, catalogue.size(video)) : 1;
  }
}
