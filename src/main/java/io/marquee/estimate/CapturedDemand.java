package io.marquee.estimate;

/**
 * A {@link Demand} as it was at one moment, which any threads may read while recording goes on.
 * Until it is closed, recording copies each row before it first changes it.
 */
public final class CapturedDemand implements AutoCloseable {
  private final Demand demand;
  private final Captures captures;
  private final long generation;

  CapturedDemand(Demand demand, Captures captures, long generation) {
    this.demand = demand;
    this.captures = captures;
    this.generation = generation;
  }

  /** It takes no requests, and must not be read once this is closed. */
  public Demand demand() {
    return demand;
  }

  @Override
  public void close() {
    captures.close(generation);
  }
}
