package io.marquee.estimate;

/** Keeps some columns of each row up to date. All its state is in the rows. */
public interface Tracker {
  /**
   * Takes {@code count} requests made at {@code time}, in constant work. The row's header does not
   * include them yet, and {@code time} may precede its last request.
   */
  void observe(Row row, long time, long count);
}
