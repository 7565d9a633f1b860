package io.marquee.ingest.format;

import io.marquee.ingest.format.FieldNames.Name;
import io.marquee.ingest.text.CellCursor;
import io.marquee.ingest.text.CellCursor.Quoting;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The meaning of each column of a delimited record. */
final class ColumnMapping {
  private final Format format;
  private final CellCursor cells;
  private final @Nullable Name[] names;
  private boolean blank;

  ColumnMapping(Format format, char delimiter, List<String> headings, FieldNames fieldNames) {
    this.format = format;
    this.cells = new CellCursor(delimiter, format == Format.CSV);
    this.names = new Name[headings.size()];
    Arrays.setAll(names, column -> fieldNames.ofColumn(headings.get(column)));
  }

  int size() {
    return names.length;
  }

  char delimiter() {
    return cells.delimiter();
  }

  Format format() {
    return format;
  }

  /** How many different fields the columns give. */
  int known() {
    return (int) Arrays.stream(names).filter(Objects::nonNull).map(Name::field).distinct().count();
  }

  boolean has(Field field) {
    return Arrays.stream(names).anyMatch(name -> name != null && name.field() == field);
  }

  /** Whether the last record's quotes left a cell open, which a later line may close. */
  boolean leftOpen() {
    return cells.quoting() == Quoting.UNCLOSED;
  }

  /** Whether the last record held nothing but delimiters. */
  boolean wasBlank() {
    return blank;
  }

  void read(byte[] text, int start, int end, Row row) {
    row.reset(format);
    row.setCommaSeparated(cells.delimiter() == ',');
    cells.open(text, start, end);
    int count = 0;
    int filled = 0;
    for (; cells.next(); count++) {
      if (cells.end() > cells.start()) {
        filled = count + 1;
        if (count < names.length) {
          row.set(names[count], cells.source(), cells.start(), cells.end());
        }
      }
    }
    blank = filled == 0 && cells.quoting() == Quoting.SOUND;
    if (cells.quoting() != Quoting.SOUND) {
      row.fail(leftOpen() ? "a quote is never closed" : "text follows a closing quote");
    } else if (count < names.length || filled > names.length) {
      row.fail("expected " + names.length + " columns but found " + count);
    }
  }
}
