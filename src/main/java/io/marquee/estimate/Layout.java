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
      String name, Tracker tracker, int firstWord, int words, int firstPart, int parts) {}

  private final List<Section> sections = new ArrayList<>();
  private Tracker[] trackers = {};
  private int words = Row.HEADER_WORDS;
  private int parts;
  private int wordsTracked = words;
  private int partsTracked;

  /**
   * Has {@code tracker} see every request from now on, and gives it the columns reserved since the
   * last call. Snapshots find them by {@code name}, which therefore never changes.
   */
  public <T extends Tracker> T track(String name, T tracker) {
    sections.add(
        new Section(
            name, tracker, wordsTracked, words - wordsTracked, partsTracked, parts - partsTracked));
    trackers = sections.stream().map(Section::tracker).toArray(Tracker[]::new);
    wordsTracked = words;
    partsTracked = parts;
    return tracker;
  }

  /** Reserves adjacent 64-bit columns, which start at zero, and returns the first. */
  public int reserveWords(int count) {
    words += count;
    return words - count;
  }

  /** Reserves a part: columns that only some rows need, and that are added as they do. */
  public int reservePart() {
    return parts++;
  }

  int words() {
    return words;
  }

  /** The most that a row can grow to, with a word for where each part ends. */
  long mostWords() {
    long most = (long) words + parts;
    for (Tracker tracker : trackers) {
      most += tracker.mostPartWords();
    }
    return most;
  }

  int parts() {
    return parts;
  }

  List<Section> sections() {
    return sections;
  }

  Tracker[] trackers() {
    return trackers;
  }
}
