package io.marquee.estimate;

import java.util.ArrayList;
import java.util.List;

/**
 * What a {@link Row} holds, and who keeps it up to date. Each tracker reserves its columns here
 * before any row exists, so state costs only what the estimators in use need.
 */
public final class Layout {
  /** The columns of one tracker. */
  record Section(
      String name, Tracker tracker, int firstWord, int words, int firstArray, int arrays) {}

  private final List<Section> sections = new ArrayList<>();
  private int words = Row.HEADER_WORDS;
  private int arrays;
  private int wordsTracked = words;
  private int arraysTracked;

  /**
   * Has {@code tracker} see every request from now on, and gives it the columns reserved since the
   * last call. Snapshots find them by {@code name}, which therefore never changes.
   */
  public <T extends Tracker> T track(String name, T tracker) {
    sections.add(
        new Section(
            name,
            tracker,
            wordsTracked,
            words - wordsTracked,
            arraysTracked,
            arrays - arraysTracked));
    wordsTracked = words;
    arraysTracked = arrays;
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

  List<Section> sections() {
    return sections;
  }

  Tracker[] trackers() {
    return sections.stream().map(Section::tracker).toArray(Tracker[]::new);
  }
}
