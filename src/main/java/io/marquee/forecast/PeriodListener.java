package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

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

  /** These videos are being forgotten, and their numbers will come to mean others. */
  void forget(BitSet videos);

  void write(Output out);

  /** Reads what {@link #write} wrote into a new listener, whose videos have other numbers. */
  void read(Input in, IntUnaryOperator renumbered);
}
