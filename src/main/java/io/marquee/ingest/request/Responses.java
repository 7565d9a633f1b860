package io.marquee.ingest.request;

import io.marquee.event.Event;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.value.WholeNumbers;

/** What a row says of the edge's response. */
final class Responses {
  static final int OK = 200;
  static final int PARTIAL = 206;

  private Responses() {}

  /** The size of the whole file, where the response shows it. Bytes sent do not: viewers leave. */
  static long fileSize(Row row) {
    long size = WholeNumbers.ifReadable(row, Field.OBJECT_SIZE);
    size = size > 0 ? size : total(row, Field.CONTENT_RANGE);
    if (size <= 0 && row.startsWith(Field.SLICE, "bytes ")) {
      size = total(row, Field.SLICE);
    }
    if (size <= 0 && WholeNumbers.ifReadable(row, Field.STATUS) == OK) {
      size = WholeNumbers.ifReadable(row, Field.CONTENT_LENGTH);
    }
    return size > 0 ? size : Event.UNKNOWN;
  }

  /** What follows the slash of a Content-Range, or -1. */
  private static long total(Row row, Field range) {
    if (!row.has(range)) {
      return -1;
    }
    byte[] text = row.source(range);
    int end = row.end(range);
    return Bytes.number(text, Bytes.find(text, row.start(range), end, '/') + 1, end);
  }

  /** A range without its unit, such as {@code 0-1} or {@code 0-1/500}. */
  static String firstAndLast(Row row, Field range) {
    return row.text(range)
        .substring(row.startsWith(range, "bytes=") || row.startsWith(range, "bytes ") ? 6 : 0);
  }
}
