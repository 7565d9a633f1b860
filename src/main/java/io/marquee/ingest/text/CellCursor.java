package io.marquee.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * A cursor over the cells of one delimited record, with RFC 4180 quoting and spaces trimmed. CSV
 * libraries own the stream and make a string of every cell; this reads in place, record by record.
 */
public final class CellCursor {
  public enum Quoting {
    SOUND,
    UNCLOSED,
    MALFORMED
  }

  private static final int MAX_HEADINGS = 4096;

  private final char delimiter;
  private final boolean quotes;
  private byte[] text = {};
  private int next;
  private int limit;
  private Quoting quoting = Quoting.SOUND;
  private byte[] source = {};
  private int start;
  private int end;

  public CellCursor(char delimiter, boolean quotes) {
    this.delimiter = delimiter;
    this.quotes = quotes;
  }

  public char delimiter() {
    return delimiter;
  }

  public void open(byte[] record, int from, int to) {
    text = record;
    next = from;
    limit = to;
    quoting = Quoting.SOUND;
  }

  /** Moves to the next cell. Returns false after the last, or at a fault in the quoting. */
  public boolean next() {
    if (next > limit) {
      return false;
    }
    start = skipSpaces(next);
    source = text;
    if (quotes && start < limit && text[start] == '"') {
      return readQuoted();
    }
    int stop = Bytes.find(text, start, limit, delimiter);
    end = Bytes.trimEnd(text, start, stop);
    next = stop + 1;
    return true;
  }

  public Quoting quoting() {
    return quoting;
  }

  public byte[] source() {
    return source;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  public List<String> headings(byte[] record, int from, int to) {
    List<String> headings = new ArrayList<>();
    open(record, from, to);
    while (headings.size() < MAX_HEADINGS && next()) {
      headings.add(new String(source, start, end - start, UTF_8));
    }
    while (!headings.isEmpty() && headings.get(headings.size() - 1).isEmpty()) {
      headings.remove(headings.size() - 1);
    }
    return headings;
  }

  private boolean readQuoted() {
    start++;
    end = Bytes.find(text, start, limit, '"');
    boolean doubled = false;
    while (end + 1 < limit && text[end + 1] == '"') {
      doubled = true;
      end = Bytes.find(text, end + 2, limit, '"');
    }
    int stop = delimiter == ' ' ? end + 1 : skipSpaces(end + 1);
    if (end == limit || (stop < limit && text[stop] != delimiter)) {
      quoting = end == limit ? Quoting.UNCLOSED : Quoting.MALFORMED;
      return false;
    }
    next = stop + 1;
    if (doubled) {
      undouble();
    }
    return true;
  }

  private void undouble() {
    ByteArrayOutputStream out = new ByteArrayOutputStream(end - start);
    for (int at = start; at < end; at += text[at] == '"' ? 2 : 1) {
      out.write(text[at]);
    }
    source = out.toByteArray();
    start = 0;
    end = source.length;
  }

  /** A run of spaces parts two cells as one space does. */
  private int skipSpaces(int from) {
    int at = from;
    while (at < limit && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t'))) {
      at++;
    }
    return at;
  }
}
