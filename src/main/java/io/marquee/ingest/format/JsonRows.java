package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.marquee.ingest.format.JsonFrame.Result;
import io.marquee.ingest.format.RecordReader.Found;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.text.TextWindow;
import io.marquee.input.BadInputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * JSON records however they are framed: one a line, end to end, pretty-printed, in a list, or in a
 * list within an envelope such as Firehose's. Lists are entered and read element by element. One
 * record may hold many rows: Firehose's and Pub/Sub's in base64, and an OTLP export's.
 */
final class JsonRows {
  private static final Pattern REQUEST_ID =
      Pattern.compile("\"requestId\"\\s*+:\\s*+\"([^\"\\\\]{1,256})\"");
  private static final int MAX_BLANKS_AFTER_BRACKET = 1024;
  private static final int MAX_MESSAGE_ID_CHARS = 400;

  private final TextWindow window;
  private final RecordReader records;
  private final JsonFrame frame;
  private final int maxNesting;
  private boolean inList;
  private boolean inEnvelope;

  /** Among plain records, a line that opens a list is a bad line and not the start of a batch. */
  private boolean mayOpenList = true;

  private long element;
  private @Nullable String requestId;
  private byte[] decoded = {};
  private int decodedAt;
  private @Nullable OtlpRows otlp;
  private boolean inOtlp;

  JsonRows(TextWindow window, RecordReader records, int maxNesting) {
    this.window = window;
    this.records = records;
    this.frame = new JsonFrame(window, maxNesting);
    this.maxNesting = maxNesting;
  }

  /** The place of the last record in its list, from 1; or 0 outside a list. */
  long element() {
    if (inOtlp) {
      return otlp().element();
    }
    return inList ? element : 0;
  }

  @Nullable String requestId() {
    return requestId;
  }

  /** Whether the text at the window's position, which starts with {@code next}, is for this. */
  boolean claims(int next) throws IOException {
    if (inList || next == '{') {
      return true;
    }
    if (next != '[' || !mayOpenList) {
      return false;
    }
    int offset = 1;
    while (offset < MAX_BLANKS_AFTER_BRACKET && Character.isWhitespace(window.peek(offset))) {
      offset++;
    }
    int first = window.peek(offset);
    if (first == '{' || first == '"' || first == ']' || first == TextWindow.END) {
      return true;
    }
    // A list that starts with some other value is still a batch if its line holds an object.
    int length = window.lineEnd(0);
    int end = length == TextWindow.TOO_LONG ? window.limit() : window.position() + length;
    return Bytes.find(window.bytes(), window.position(), end, '{') < end;
  }

  /** Whether the last record holds more rows. The window must not move until they are read. */
  boolean holdsRows() {
    inOtlp = inOtlp && otlp().hasNext();
    return inOtlp || decodedAt < decoded.length;
  }

  Found readHeld(Row row) {
    return inOtlp ? otlp().read(row) : readDecoded(row);
  }

  /**
   * Takes the next {@code length} bytes as an OTLP export, whose rows are then held. Returns the
   * fault if they are not one.
   */
  Optional<String> openOtlp(int length, boolean protobuf) {
    int start = window.position();
    Optional<String> fault = otlp().open(window.bytes(), start, start + length, protobuf);
    inOtlp = fault.isEmpty();
    window.advance(length);
    return fault;
  }

  Found read(int next, Row row) throws IOException {
    if (next == TextWindow.END) {
      throw truncated();
    }
    if (next == ',' || next == ']' || (next == '[' && !inList)) {
      window.skip(1);
      if (next == ']') {
        closeList();
      } else if (next == '[') {
        openList();
      }
      return Found.NOTHING;
    }
    element++;
    if (next == '{' || next == '"' || next == '[') {
      return (next == '{' && readFlat(row)) ? finish(row) : readFramed(row);
    }
    skipScalar();
    return fail(row, "expected a JSON object");
  }

  private boolean readFlat(Row row) {
    int start = window.position();
    int limit = (int) Math.min(window.limit(), (long) start + window.maxLineBytes());
    int end = records.flatJson().read(window.bytes(), start, limit, row);
    if (end != FlatJson.DECLINED) {
      window.skip(end - start);
    }
    return end != FlatJson.DECLINED;
  }

  private Found readFramed(Row row) throws IOException {
    Result result = frame.measure(0, inList, mayOpenList && !inList);
    if (result == Result.ENVELOPE) {
      passEnvelopeText();
      inEnvelope = true;
      openList();
      return Found.NOTHING;
    }
    mayOpenList = inList;
    if (result == Result.BROKEN && frame.isPrettyOtlp()) {
      // Its remaining lines would be taken for records of their own.
      throw new BadInputException("the OTLP export is cut short, damaged or too long");
    }
    return switch (result) {
      case OTLP -> readOtlp(row);
      case TOO_LONG -> fail(row, RowReader.tooLong(frame.maxBytes()));
      case TOO_DEEP -> fail(row, NestedJson.tooDeep(maxNesting));
      case BROKEN -> fail(row, "not valid JSON: a quote or bracket is never closed");
      default -> {
        int start = window.position();
        records.readJson(window.bytes(), start, start + frame.length(), row);
        window.advance(frame.length());
        yield finish(row);
      }
    };
  }

  private Found readOtlp(Row row) {
    Optional<String> fault = openOtlp(frame.length(), false);
    return fault.isPresent() ? fail(row, fault.get()) : Found.NOTHING;
  }

  private Found finish(Row row) {
    mayOpenList = inList;
    boolean pushed = row.has(Field.MESSAGE_ID) && (row.has(Field.SUBSCRIPTION) || hasData(row));
    if (row.hasSubject() || row.fault() != null || !(pushed || (inEnvelope && hasData(row)))) {
      return records.unwrap(row);
    }
    if (pushed) {
      String id = row.text(Field.MESSAGE_ID) + " " + row.text(Field.SUBSCRIPTION);
      requestId = id.substring(0, Math.min(id.length(), MAX_MESSAGE_ID_CHARS)).strip();
    }
    if (row.has(Field.DATA)) {
      return decode(row);
    }
    return row.has(Field.MESSAGE) ? records.unwrap(row) : Found.NOTHING;
  }

  private static boolean hasData(Row row) {
    return row.has(Field.DATA) || row.isEmpty(Field.DATA);
  }

  private Found decode(Row row) {
    try {
      Field data = Field.DATA;
      decoded =
          Base64.getDecoder()
              .decode(Arrays.copyOfRange(row.source(data), row.start(data), row.end(data)));
      decodedAt = 0;
      return Found.NOTHING;
    } catch (IllegalArgumentException e) {
      return fail(row, "data is not base64");
    }
  }

  private Found readDecoded(Row row) {
    int start = decodedAt;
    int end = Bytes.find(decoded, start, decoded.length, '\n');
    boolean prettyPrinted = start == 0 && Bytes.is(decoded, 0, Bytes.trimEnd(decoded, 0, end), "{");
    end = prettyPrinted ? decoded.length : end;
    decodedAt = end + 1;
    return records.readLine(decoded, start, end, row);
  }

  /** Made when first needed, as protobuf's classes are slow to load. */
  private OtlpRows otlp() {
    if (otlp == null) {
      otlp = new OtlpRows(window, records);
    }
    return otlp;
  }

  private void openList() {
    inList = true;
    element = 0;
  }

  private void closeList() throws IOException {
    inList = false;
    if (inEnvelope) {
      inEnvelope = false;
      if (frame.measure(1, true, false) != Result.WHOLE) {
        throw truncated();
      }
      passEnvelopeText();
    }
  }

  private void passEnvelopeText() {
    Matcher id =
        REQUEST_ID.matcher(
            new String(window.bytes(), window.position(), frame.length(), ISO_8859_1));
    if (id.find()) {
      requestId = id.group(1);
    }
    window.advance(frame.length());
  }

  private void skipScalar() throws IOException {
    int next;
    do {
      window.skip(1);
      next = window.peek(0);
    } while (next != TextWindow.END && ",]{\r\n".indexOf(next) < 0);
  }

  private static Found fail(Row row, String reason) {
    row.reset(Format.JSON);
    row.fail(reason);
    return Found.ROW;
  }

  private static BadInputException truncated() {
    return new BadInputException("the JSON is truncated: a list of records is never closed");
  }
}
