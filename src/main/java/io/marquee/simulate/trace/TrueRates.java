package io.marquee.simulate.trace;

import java.util.List;

/** The model behind synthetic traffic, which only oracles and measurements may look at. */
public interface TrueRates {
  /** A video that enters at a known time and then keeps one true rank, counted from 1. */
  record Newcomer(int video, int rank, long since) {}

  /** The requests that a video is expected to get from {@code from} up to a later {@code to}. */
  double expected(int video, long from, long to);

  /** When a video became available. */
  long introduced(int video);

  /** A number that changes whenever rates jump, as opposed to fading. */
  default long epoch(long time) {
    return 0;
  }

  /** The videos on which rank bias is measured. */
  default List<Newcomer> newcomers() {
    return List.of();
  }
}
