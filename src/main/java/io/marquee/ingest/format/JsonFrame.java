package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.marquee.ingest.otlp.LogExport;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.text.TextWindow;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * Finds where one JSON value ends by its brackets and quotes alone, so that a bad record can be
 * passed over without harm to the next, and no parser is ever handed more than one record.
 *
 * <p>It reads each byte once, and holds no more than the limit on a record's length. Records that
 * {@link FlatJson} takes never come here.
 */
final class JsonFrame {
  enum Result {
    /** The value is the next {@link #length()} bytes. */
    WHOLE,
    /** The next {@link #length()} bytes open an object, and in it a list of records. */
    ENVELOPE,
    /** The next {@link #length()} bytes are an OTLP export of logs. */
    OTLP,
    // The window has moved past a value that ends in one of these.
    BROKEN,
    TOO_LONG,
    TOO_DEEP
  }

  private static final int MAX_ENVELOPE_HEAD_BYTES = 4096;
  private static final Pattern LIST_OF_RECORDS =
      Pattern.compile("\"(?i:records|events|logs|videos)\"\\s*+:\\s*+$");
  private static final Pattern RECORD_ITSELF = Pattern.compile("\"(?i:video|url)\"");
  private static final String[] OTLP_KEYS = {"\"resourceLogs\"", "\"resource_logs\""};

  private final TextWindow window;
  private final int maxNesting;
  private int length;
  private int firstLineEnd;
  private int depth;
  private boolean tooLong;
  private boolean tooDeep;
  private boolean otlp;
  private boolean pretty;

  JsonFrame(TextWindow window, int maxNesting) {
    this.window = window;
    this.maxNesting = maxNesting;
  }

  int length() {
    return length;
  }

  /** The limit on the length of the value last measured. */
  int maxBytes() {
    return otlp ? Math.max(LogExport.MAX_BYTES, window.maxLineBytes()) : window.maxLineBytes();
  }

  /** Whether the value last measured began as an OTLP export, spread over lines. */
  boolean isPrettyOtlp() {
    return otlp && pretty;
  }

  /**
   * Measures the object, list or string at the window's position.
   *
   * @param openBrackets how many brackets of the value the window has already passed
   * @param inList whether the value is an element, and so need not have a line to itself
   */
  Result measure(int openBrackets, boolean inList, boolean mayBeEnvelope) throws IOException {
    length = 0;
    firstLineEnd = -1;
    depth = openBrackets;
    tooLong = false;
    tooDeep = false;
    otlp = false;
    int opener = openBrackets > 0 ? '{' : window.peek(0);
    int next;
    do {
      next = take();
      if (next == '[' && depth == 1 && openBrackets == 0 && opensEnvelope(mayBeEnvelope)) {
        return Result.ENVELOPE;
      }
      if (!step(next, inList)) {
        return abandon();
      }
    } while (depth > 0);
    if (opener == '{' && next != '}' && firstLineEnd >= 0) {
      return abandon();
    }
    return closed();
  }

  private Result closed() {
    if (tooLong || tooDeep) {
      window.advance(length);
      return tooLong ? Result.TOO_LONG : Result.TOO_DEEP;
    }
    return otlp ? Result.OTLP : Result.WHOLE;
  }

  /** Returns false if the value cannot go on. */
  private boolean step(int next, boolean inList) throws IOException {
    switch (next) {
      case TextWindow.END -> {
        return false;
      }
      case '"' -> {
        return passString();
      }
      case '\n', '\r' -> {
        firstLineEnd = firstLineEnd < 0 ? length - 1 : firstLineEnd;
        // Pretty-printers indent. A brace at the margin starts the next record, so this one is cut.
        return !tooLong && !tooDeep && (inList || window.peek(length) != '{');
      }
      case '{', '[' -> {
        depth++;
        // OTLP spends several levels on each of a record's, and its parser has a bound of its own.
        tooDeep |= depth > maxNesting && !otlp;
      }
      case '}', ']' -> depth--;
      default -> {}
    }
    return true;
  }

  private boolean passString() throws IOException {
    boolean escaped = false;
    while (true) {
      if (!escaped) {
        int from = window.position() + length;
        length += Bytes.findStringStop(window.bytes(), from, window.limit()) - from;
      }
      int next = take();
      if (next == TextWindow.END || TextWindow.isLineEnd(next)) {
        return false;
      }
      if (next == '"' && !escaped) {
        return true;
      }
      escaped = next == '\\' && !escaped;
    }
  }

  /** The next byte. Past the limit on length, what has been passed is dropped as it goes. */
  private int take() throws IOException {
    if (length >= maxBytes()) {
      if (firstLineEnd >= 0) {
        return TextWindow.END;
      }
      tooLong = true;
      window.skip(length);
      length = 0;
    }
    int next = window.peek(length);
    length += next == TextWindow.END ? 0 : 1;
    return next;
  }

  /**
   * Looks at the key of a list that has just opened. An OTLP export is noted, and measured whole.
   */
  private boolean opensEnvelope(boolean mayBeEnvelope) throws IOException {
    if (opensResourceLogs()) {
      otlp = true;
      pretty = firstLineEnd >= 0;
    }
    return mayBeEnvelope && !otlp && opensRecords();
  }

  private boolean opensRecords() throws IOException {
    if (tooLong || length > MAX_ENVELOPE_HEAD_BYTES || window.peek(0) != '{') {
      return false;
    }
    String head = new String(window.bytes(), window.position(), length - 1, ISO_8859_1);
    return LIST_OF_RECORDS.matcher(head).find() && !RECORD_ITSELF.matcher(head).find();
  }

  private boolean opensResourceLogs() {
    if (tooLong || length > MAX_ENVELOPE_HEAD_BYTES) {
      return false;
    }
    byte[] text = window.bytes();
    int start = window.position();
    int colon = Bytes.trimEnd(text, start, start + length - 1) - 1;
    int keyEnd = Bytes.trimEnd(text, start, colon);
    for (String key : OTLP_KEYS) {
      if (keyEnd - key.length() > start && Bytes.is(text, keyEnd - key.length(), keyEnd, key)) {
        return !RECORD_ITSELF.matcher(new String(text, start, length, ISO_8859_1)).find();
      }
    }
    return false;
  }

  /** Gives up the value's first line only: the lines after it may be good records. */
  private Result abandon() throws IOException {
    window.skipLine();
    if (tooLong) {
      return Result.TOO_LONG;
    }
    return tooDeep ? Result.TOO_DEEP : Result.BROKEN;
  }
}
