package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.marquee.ingest.text.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The common and combined formats of nginx, Apache, varnishncsa and Fastly. Fields after those are
 * read where they are named ({@code cache=HIT}) or where their look tells what they are.
 */
final class CombinedLog {
  private final FieldNames names;
  private byte[] text = {};
  private int at;
  private int end;
  private int tokenStart;
  private int tokenEnd;

  CombinedLog(FieldNames names) {
    this.names = names;
  }

  /** Returns false if the line is in some other format. */
  boolean read(byte[] line, int start, int lineEnd, Row row) {
    int open = Bytes.find(line, start + 1, lineEnd, '[');
    int close = Bytes.find(line, open, lineEnd, ']');
    int clientEnd = spaceBefore(line, start, spaceBefore(line, start, open - 1));
    if (!Bytes.startsWith(line, close, lineEnd, "] \"") || clientEnd <= start) {
      return false;
    }
    text = line;
    at = close + 1;
    end = lineEnd;
    row.reset(Format.COMBINED);
    row.set(Field.CLIENT, line, start, clientEnd);
    row.set(Field.TIME, line, open + 1, close);
    if (!(take(Field.REQUEST, row) && take(Field.STATUS, row) && take(Field.BYTES, row))) {
      row.fail("the log line ends before its status and size");
      return true;
    }
    // The referrer and the user agent, if this is the combined format.
    if (Bytes.startsWith(text, at, end, " \"") && nextToken()) {
      if (Bytes.startsWith(text, at, end, " \"") && !take(Field.AGENT, row)) {
        row.fail("the log line ends within its user agent");
      }
    }
    while (at < end) {
      readExtra(row);
    }
    return true;
  }

  private void readExtra(Row row) {
    at = Bytes.skipBlanks(text, at, end);
    int keyStart = at;
    int keyEnd = Bytes.findEither(text, at, end, '=', ' ');
    if (keyEnd < end && text[keyEnd] == '=' && text[at] != '"') {
      at = keyEnd + 1;
      if (at < end && text[at] != ' ' && nextToken()) {
        String key = new String(text, keyStart, keyEnd - keyStart, ISO_8859_1);
        row.set(names.ofKey(key), text, tokenStart, tokenEnd);
      }
    } else if (nextToken()) {
      Field field = fieldByLook();
      if (field != null && !row.has(field)) {
        row.set(field, text, tokenStart, tokenEnd);
      }
    }
  }

  private @Nullable Field fieldByLook() {
    if (Bytes.startsWith(text, tokenStart, tokenEnd, "bytes ")) {
      return Field.CONTENT_RANGE;
    }
    if (Bytes.startsWith(text, tokenStart, tokenEnd, "bytes=")) {
      return Field.RANGE;
    }
    // A lone 0 or 1 could be anything.
    boolean word = tokenEnd - tokenStart > 1;
    return word && CacheWords.isKnown(text, tokenStart, tokenEnd) ? Field.CACHE : null;
  }

  private boolean take(Field field, Row row) {
    boolean found = nextToken();
    if (found) {
      row.set(field, text, tokenStart, tokenEnd);
    }
    return found;
  }

  /** Moves to the next word or quoted text. Returns false if there is no whole one. */
  private boolean nextToken() {
    at = Bytes.skipBlanks(text, at, end);
    if (at == end) {
      return false;
    }
    if (text[at] != '"') {
      tokenStart = at;
      tokenEnd = Bytes.find(text, at, end, ' ');
      at = tokenEnd;
      return true;
    }
    tokenStart = at + 1;
    tokenEnd = Bytes.findEither(text, tokenStart, end, '"', '\\');
    while (tokenEnd < end && text[tokenEnd] == '\\') {
      tokenEnd = Bytes.findEither(text, tokenEnd + 2, end, '"', '\\');
    }
    at = Math.min(tokenEnd + 1, end);
    return tokenEnd < end;
  }

  private static int spaceBefore(byte[] line, int start, int before) {
    int space = before - 1;
    while (space > start && line[space] != ' ') {
      space--;
    }
    return space;
  }
}
