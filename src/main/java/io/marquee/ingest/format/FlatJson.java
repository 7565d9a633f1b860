package io.marquee.ingest.format;

import io.marquee.ingest.format.FieldNames.Name;
import io.marquee.ingest.text.Bytes;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for JSON: an object on one line whose values are plain decimals, booleans, null, or
 * strings with simple escapes. It declines whatever else, for {@link NestedJson} to read.
 */
final class FlatJson {
  static final int DECLINED = -1;
  private static final String ESCAPED = "\"\\/nrt";
  private static final String UNESCAPED = "\"\\/\n\r\t";

  private final KeyNameCache keys;

  FlatJson(Function<String, @Nullable Name> names) {
    this.keys = new KeyNameCache(names);
  }

  /** Reads the object that opens at {@code start}, and returns where it ends. */
  int read(byte[] text, int start, int limit, Row row) {
    row.reset(Format.JSON);
    int at = start;
    for (int place = 0; ; place++) {
      int keyStart = after('"', text, at + 1, limit);
      int keyEnd = Bytes.findStringStop(text, keyStart, limit);
      if (keyEnd == limit || text[keyEnd] != '"') {
        return DECLINED;
      }
      int valueStart = skipSpaces(text, after(':', text, keyEnd + 1, limit), limit);
      Name name = keys.name(place, text, keyStart, keyEnd);
      at = skipSpaces(text, readValue(name, text, valueStart, limit, row), limit);
      if (at == limit || text[at] != ',') {
        return at < limit && text[at] == '}' ? at + 1 : DECLINED;
      }
    }
  }

  /** Returns the value's end, or {@code limit} to decline it. */
  private static int readValue(@Nullable Name name, byte[] text, int start, int limit, Row row) {
    if (start == limit) {
      return limit;
    }
    if (text[start] == '"') {
      int end = Bytes.findStringStop(text, start + 1, limit);
      if (end == limit || text[end] != '"') {
        return readEscaped(name, text, start + 1, limit, row);
      }
      row.set(name, text, start + 1, end);
      return end + 1;
    }
    int end = Bytes.skipDigits(text, start, limit);
    if (end == start) {
      return readWord(name, text, start, limit, row);
    }
    if (end + 1 < limit && text[end] == '.' && Bytes.isDigit(text[end + 1])) {
      end = Bytes.skipDigits(text, end + 1, limit);
    }
    row.set(name, text, start, end);
    return text[start] == '0' && start + 1 < end && text[start + 1] != '.' ? limit : end;
  }

  /** Shippers wrap log lines, which are full of quotes, so this is worth a path of its own. */
  private static int readEscaped(@Nullable Name name, byte[] text, int start, int limit, Row row) {
    int end = Bytes.findStringStop(text, start, limit);
    while (end + 1 < limit && text[end] == '\\' && ESCAPED.indexOf(text[end + 1]) >= 0) {
      end = Bytes.findStringStop(text, end + 2, limit);
    }
    if (end == limit || text[end] != '"') {
      return limit;
    }
    byte[] plain = new byte[end - start];
    int length = 0;
    for (int at = start; at < end; ) {
      int stop = Bytes.find(text, at, end, '\\');
      System.arraycopy(text, at, plain, length, stop - at);
      length += stop - at;
      if (stop < end) {
        plain[length++] = (byte) UNESCAPED.charAt(ESCAPED.indexOf(text[stop + 1]));
      }
      at = stop + 2;
    }
    row.set(name, plain, 0, length);
    return end + 1;
  }

  private static int readWord(@Nullable Name name, byte[] text, int start, int limit, Row row) {
    boolean value = Bytes.startsWith(text, start, limit, "true");
    if (value || Bytes.startsWith(text, start, limit, "false")) {
      row.setBoolean(name, value);
      return start + Boolean.toString(value).length();
    }
    return Bytes.startsWith(text, start, limit, "null") ? start + "null".length() : limit;
  }

  /** The place after {@code expected}, or {@code limit} if something else comes first. */
  private static int after(char expected, byte[] text, int start, int limit) {
    int at = skipSpaces(text, start, limit);
    return at < limit && text[at] == expected ? at + 1 : limit;
  }

  private static int skipSpaces(byte[] text, int start, int limit) {
    int at = start;
    while (at < limit && text[at] == ' ') {
      at++;
    }
    return at;
  }
}
