package io.marquee.forecast;

/** Told of each period that has events, apart from the very first. */
interface PeriodListener {
  /**
   * The period's first event is about to be recorded: the state holds exactly those before it.
   *
   * @param events how many events, whatever their counts, have come since the last period opened
   */
  void open(long period, long events);

  /** The period has ended and its lateness has passed. Periods close in the order they opened. */
  void close(long period);
}
