package io.marquee.ingest.format;

import io.marquee.ingest.text.ByteRanges;

/**
 * Finds the bytes sent from one of nginx's slices. Its row for a subrequest has a running total of
 * the connection, and its row for the request itself, which is the first slice's, has the sum of
 * all. So the bytes are taken as what the slice and the viewer's range have in common.
 */
final class SliceBytes {
  private static final int PARTIAL = 206;

  private final byte[] digits = new byte[Long.toString(Long.MAX_VALUE).length()];
  private long wantedFirst;
  private long wantedLast;
  private boolean suffix;

  void setBytesSent(Row row) {
    if (!row.startsWith(Field.SLICE, "bytes ")) {
      return;
    }
    byte[] text = row.source(Field.SLICE);
    int start = row.start(Field.SLICE);
    int end = row.end(Field.SLICE);
    long first = ByteRanges.first(text, start, end);
    long last = ByteRanges.last(text, start, end);
    long total = ByteRanges.total(text, start, end);
    if (first < 0 || last < first || total <= last) {
      return;
    }
    readWanted(row, total);
    long sent = Math.max(0, Math.min(last, wantedLast) - Math.max(first, wantedFirst) + 1);
    // Not knowing the size, nginx starts with the first slice when it is asked for a file's end.
    boolean requestItself = first <= (suffix ? 0 : wantedFirst);
    long logged = row.number(Field.BYTES);
    set(row, requestItself && logged >= 0 ? Math.min(sent, logged) : sent);
  }

  private void readWanted(Row row, long total) {
    wantedFirst = 0;
    wantedLast = total - 1;
    suffix = false;
    if (row.number(Field.STATUS) != PARTIAL || !row.startsWith(Field.RANGE, "bytes=")) {
      return;
    }
    byte[] text = row.source(Field.RANGE);
    int start = row.start(Field.RANGE);
    int end = row.end(Field.RANGE);
    long before = ByteRanges.first(text, start, end);
    long after = ByteRanges.last(text, start, end);
    suffix = before < 0 && after >= 0;
    wantedFirst = Math.max(0, suffix ? total - after : before);
    wantedLast = suffix || after < 0 ? wantedLast : after;
  }

  private void set(Row row, long bytes) {
    int at = digits.length;
    long left = bytes;
    do {
      digits[--at] = (byte) ('0' + left % 10);
      left /= 10;
    } while (left > 0);
    row.replace(Field.BYTES, digits, at, digits.length);
  }
}
