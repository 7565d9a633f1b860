package io.marquee.estimate;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Layout.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows as a snapshot holds them. The snapshot lists each tracker's name, setting and columns, so it
 * still opens when trackers have been added or removed, or their settings changed.
 */
final class RowFormat {
  /** {@code target} is null if this layout has no place for the stored columns. */
  private record Stored(@Nullable Section target, long setting, int words, int parts) {}

  private final List<Stored> stored = new ArrayList<>();

  /** Reads what {@link #describe} wrote, to go on to read rows into the given layout. */
  RowFormat(Input in, Layout layout) {
    for (int left = in.getSize(); left > 0; left--) {
      String name = in.getText();
      long setting = in.getLong();
      int words = in.getSize();
      int parts = in.getSize();
      Section target =
          layout.sections().stream()
              .filter(s -> s.name().equals(name) && s.words() == words && s.parts() == parts)
              .findFirst()
              .orElse(null);
      stored.add(new Stored(target, setting, words, parts));
    }
  }

  static void describe(Output out, Layout layout) {
    out.putCount(layout.sections().size());
    for (Section section : layout.sections()) {
      out.putText(section.name());
      out.putLong(section.tracker().setting());
      out.putCount(section.words());
      out.putCount(section.parts());
    }
  }

  static void write(Output out, Layout layout, Row row) {
    for (int column = 0; column < layout.words(); column++) {
      out.putLong(row.getLong(column));
    }
    for (int part = 0; part < layout.parts(); part++) {
      int length = row.lengthOf(part);
      out.putCount(length);
      for (int i = 0; i < length; i++) {
        out.putLong(row.getLong(row.startOf(part) + i));
      }
    }
  }

  /** Fills an empty row, and returns it. */
  Row read(Input in, Row row) {
    for (int column = 0; column < Row.HEADER_WORDS; column++) {
      row.setLong(column, in.getLong());
    }
    for (Stored section : stored) {
      for (int i = 0; i < section.words(); i++) {
        long word = in.getLong();
        if (section.target() != null) {
          row.setLong(section.target().firstWord() + i, word);
        }
      }
    }
    for (Stored section : stored) {
      readParts(in, row, section);
      Section target = section.target();
      if (target != null && target.tracker().setting() != section.setting()) {
        target.tracker().convert(row, section.setting());
      }
    }
    return row;
  }

  private static void readParts(Input in, Row row, Stored section) {
    for (int i = 0; i < section.parts(); i++) {
      long[] words = new long[in.getSize()];
      Arrays.setAll(words, place -> in.getLong());
      if (section.target() != null && words.length > 0) {
        int part = section.target().firstPart() + i;
        row.grow(part, words.length);
        System.arraycopy(words, 0, row.words(), row.startOf(part), words.length);
      }
    }
  }
}
