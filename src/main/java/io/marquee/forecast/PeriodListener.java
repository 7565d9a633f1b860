package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/** Told of each period that has events, apart from the very first. */
interface PeriodListener {
  /**
   * A listener's state at one moment, for any thread to write.
   *
   * @param additions what follows all that release 0.1.0 reads
   */
  record Saved(Consumer<Output> body, Consumer<Output> additions) {}

  /**
   * The period's first event is about to be recorded: the state holds exactly those before it.
   *
   * @param events how many events, whatever their counts, have come since the last period opened
   */
  void open(long period, long events);

  /**
   * The period has ended and its lateness has passed. Periods close in the order they opened.
   *
   * @param current the period that the clock is in
   */
  void close(long period, long current);

  /** These videos are being forgotten, and their numbers will come to mean others. */
  void forget(BitSet videos);

  Saved save();

  /** Reads a saved body into a new listener, whose videos have other numbers. */
  void read(Input in, IntUnaryOperator renumbered);

  /** Reads as much of its additions as the entry has. */
  void readAdditions(Input in, IntUnaryOperator renumbered);
}
