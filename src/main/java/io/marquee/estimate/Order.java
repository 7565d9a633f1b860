package io.marquee.estimate;

/**
 * Puts videos in order of popularity. The rules below are what lets a ranking be kept exact by
 * looking only at the videos requested since it was last read.
 */
public interface Order {
  /** Higher is more popular. Within an epoch, only a request may raise a video's key. */
  double key(Row row, Moment moment);

  /** A number that changes whenever keys may have moved in ways that the other rules forbid. */
  default long epoch(Moment moment) {
    return 0;
  }

  /** Whether the key is zero until a row is {@linkplain Row#BUSY_REQUESTS busy}. */
  default boolean isZeroUnlessBusy() {
    return false;
  }

  /** Whether a key may fall within an epoch. If not, it changes only on a request, and upwards. */
  default boolean drifts() {
    return false;
  }
}
