package io.marquee.estimate;

import java.util.ArrayList;
import java.util.List;

/**
 * What a {@link Row} holds, and who keeps it up to date. Each tracker reserves its columns here
 * before any row exists, so state costs only what the estimators in use need.
 */
public final class Layout {
  private final List<Tracker> trackers = new ArrayList<>();
  private int words = Row.HEADER_WORDS;
  private int arrays;

  /** Has {@code tracker} see every request from now on. */
  public <T extends Tracker> T track(T tracker) {
    trackers.add(tracker);
    return tracker;
  }

  /** Reserves adjacent 64-bit columns, which start at zero, and returns the first. */
  public int reserveWords(int count) {
    words += count;
    return words - count;
  }

  /** Reserves a slot for an array that only some rows need. */
  public int reserveArray() {
    return arrays++;
  }

  int words() {
    return words;
  }

  int arrays() {
    return arrays;
  }

  Tracker[] trackers() {
    return trackers.toArray(Tracker[]::new);
  }
}
