package io.marquee.estimate;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Layout.Section;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows as a snapshot holds them. The snapshot lists each tracker's name, setting and columns, so it
 * still opens when trackers have been added or removed, or their settings changed.
 */
final class RowFormat {
  /** {@code target} is null if this layout has no place for the stored columns. */
  private record Stored(@Nullable Section target, long setting, int words, int arrays) {}

  private final List<Stored> stored = new ArrayList<>();

  /** Reads what {@link #describe} wrote, to go on to read rows into the given layout. */
  RowFormat(Input in, Layout layout) {
    for (int left = in.getSize(); left > 0; left--) {
      String name = in.getText();
      long setting = in.getLong();
      int words = in.getSize();
      int arrays = in.getSize();
      Section target =
          layout.sections().stream()
              .filter(s -> s.name().equals(name) && s.words() == words && s.arrays() == arrays)
              .findFirst()
              .orElse(null);
      stored.add(new Stored(target, setting, words, arrays));
    }
  }

  static void describe(Output out, Layout layout) {
    out.putCount(layout.sections().size());
    for (Section section : layout.sections()) {
      out.putText(section.name());
      out.putLong(section.tracker().setting());
      out.putCount(section.words());
      out.putCount(section.arrays());
    }
  }

  static void write(Output out, Layout layout, Row row) {
    for (int column = 0; column < layout.words(); column++) {
      out.putLong(row.getLong(column));
    }
    for (int slot = 0; slot < layout.arrays(); slot++) {
      long[] array = row.getArray(slot);
      out.putCount(array == null ? 0 : array.length);
      for (int i = 0; array != null && i < array.length; i++) {
        out.putLong(array[i]);
      }
    }
  }

  void read(Input in, Row row) {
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
      readArrays(in, row, section);
      Section target = section.target();
      if (target != null && target.tracker().setting() != section.setting()) {
        target.tracker().convert(row, section.setting());
      }
    }
  }

  private static void readArrays(Input in, Row row, Stored section) {
    for (int i = 0; i < section.arrays(); i++) {
      long[] array = new long[in.getSize()];
      for (int place = 0; place < array.length; place++) {
        array[place] = in.getLong();
      }
      if (section.target() != null && array.length > 0) {
        row.setArray(section.target().firstArray() + i, array);
      }
    }
  }
}
