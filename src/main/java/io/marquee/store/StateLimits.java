package io.marquee.store;

/**
 * The bounds of the live state. At either of the last two, the coldest videos are forgotten.
 *
 * @param memoryBytes of heap, as the state estimates its own
 */
public record StateLimits(int nodes, int videos, long memoryBytes) {
  public static final StateLimits NONE =
      new StateLimits(Integer.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE);
}
