package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.text.CellCursor;
import io.marquee.ingest.text.TextWindow;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows under a CSV header. */
final class CsvTable {
  private static final char[] DELIMITERS = {',', ';', '\t', '|'};
  private static final int MAX_LINES_IN_A_ROW = 100;
  private static final Pattern TOTAL =
      Pattern.compile("(?i)^[,;\\t|\" ]*+(grand )?(totals?|sum)\"?([,;\\t|]|$)");

  /** What a row of totals leaves empty. */
  private static final Field[] DESCRIPTIONS = {Field.TIME, Field.DATE, Field.TITLE, Field.URL};

  private final ColumnMapping columns;
  private final byte[] header;
  private final boolean described;

  private CsvTable(ColumnMapping columns, byte[] header) {
    this.columns = columns;
    this.header = header;
    this.described = Arrays.stream(DESCRIPTIONS).anyMatch(columns::has);
  }

  /** The table that this line heads, if it names a column of videos or URLs. */
  static @Nullable CsvTable headedBy(byte[] text, int start, int end, FieldNames names) {
    ColumnMapping best = null;
    for (char delimiter : DELIMITERS) {
      List<String> headings = new CellCursor(delimiter, true).headings(text, start, end);
      ColumnMapping columns = new ColumnMapping(Format.CSV, delimiter, headings, names);
      if (namesSubject(columns) && (best == null || isBetter(columns, best))) {
        best = columns;
      }
    }
    return best == null ? null : new CsvTable(best, Arrays.copyOfRange(text, start, end));
  }

  int knownColumns() {
    return columns.known();
  }

  /** Reads the record on the next {@code length} bytes. Returns false if it is not a row. */
  boolean read(TextWindow window, int length, Row row) throws IOException {
    int start = window.position();
    if (Bytes.equal(window.bytes(), start, start + length, header)
        || RecordReader.isCodeFence(window.bytes(), start, start + length)) {
      window.skip(length);
      return false;
    }
    columns.read(window.bytes(), start, start + length, row);
    if (columns.leftOpen()) {
      readAcrossLines(window, length, row);
      return true;
    }
    window.skip(length);
    if (described && !row.hasAny(DESCRIPTIONS) && row.has(Field.VIDEO)) {
      // It would otherwise pass for a video named Total.
      if (TOTAL.matcher(new String(window.bytes(), start, length, ISO_8859_1)).find()) {
        row.fail("this is a row of totals");
      }
    }
    return !columns.wasBlank();
  }

  /** A quoted cell may hold line ends, but a stray quote must not swallow the rows after it. */
  private void readAcrossLines(TextWindow window, int firstLength, Row row) throws IOException {
    int end = firstLength;
    boolean firstLooksWhole = looksLikeRow(window, 0, end);
    for (int lines = 1; lines < MAX_LINES_IN_A_ROW && columns.leftOpen(); lines++) {
      int from = end + 1;
      end = window.peek(from) == TextWindow.END ? TextWindow.TOO_LONG : window.lineEnd(from);
      if (end == TextWindow.TOO_LONG || (firstLooksWhole && looksLikeRow(window, from, end))) {
        break;
      }
      int position = window.position();
      if (Bytes.find(window.bytes(), position + from, position + end, '"') < position + end) {
        columns.read(window.bytes(), position, position + end, row);
      }
    }
    if (row.fault() == null) {
      window.advance(end);
    } else {
      row.fail("a quote is never closed");
      window.skip(firstLength);
    }
  }

  private boolean looksLikeRow(TextWindow window, int from, int to) {
    int delimiters = 0;
    for (int at = from; at < to; at++) {
      delimiters += window.bytes()[window.position() + at] == columns.delimiter() ? 1 : 0;
    }
    return delimiters == columns.size() - 1;
  }

  private static boolean isBetter(ColumnMapping columns, ColumnMapping best) {
    return columns.known() > best.known()
        || (columns.known() == best.known() && columns.size() > best.size());
  }

  private static boolean namesSubject(ColumnMapping columns) {
    return columns.has(Field.VIDEO)
        || columns.has(Field.URL)
        || columns.has(Field.ENCODED_URL)
        || columns.has(Field.REQUEST);
  }
}
