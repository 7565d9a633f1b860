package io.marquee.estimate;

/** Keeps some columns of each row up to date. All its state is in the rows. */
public interface Tracker {
  /**
   * Takes {@code count} requests made at {@code time}, in constant work. The row's header does not
   * include them yet, and {@code time} may precede its last request.
   */
  void observe(Row row, long time, long count);

  /** The most columns that it adds to a row's parts. A tracker that reserves any must say. */
  default int mostPartWords() {
    return 0;
  }

  /** The setting that gives the columns their meaning, if there is one. */
  default long setting() {
    return 0;
  }

  /** Makes a row that was stored under another setting fit this one, keeping what it can. */
  default void convert(Row row, long oldSetting) {}
}
