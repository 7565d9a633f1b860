package io.marquee.ingest.request;

import io.marquee.event.Event;
import io.marquee.event.ServedObject;
import io.marquee.event.ServedObject.Kind;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.value.WholeNumbers;
import io.marquee.ingest.video.Part;
import it.unimi.dsi.fastutil.HashCommon;

/** What a row shows of the object that it fetched. */
final class ServedObjects {
  private static final String PLAYLIST = ".m3u8";

  private ServedObjects() {}

  static Kind kind(Part part, String path) {
    if (part == Part.MANIFEST) {
      return Kind.MANIFEST;
    }
    if (part != Part.PIECE) {
      return Kind.FILE;
    }
    int extension = path.length() - PLAYLIST.length();
    return path.regionMatches(true, extension, PLAYLIST, 0, PLAYLIST.length())
        ? Kind.PLAYLIST
        : Kind.SEGMENT;
  }

  /**
   * The row's {@link ServedObject}, with its whole size if the response shows that, and otherwise
   * with as much as the transfer reached.
   *
   * @param sentBytes may be {@link Event#UNKNOWN}
   */
  static long of(Row row, long key, Kind kind, long sentBytes) {
    long whole = Responses.fileSize(row);
    if (whole != Event.UNKNOWN) {
      return ServedObject.of(key, kind, whole);
    }
    long length = Math.max(0, WholeNumbers.ifReadable(row, Field.CONTENT_LENGTH));
    length = length > 0 ? length : Math.max(0, sentBytes);
    if (WholeNumbers.ifReadable(row, Field.STATUS) != Responses.PARTIAL || !kind.isMedia()) {
      return ServedObject.of(key, kind, length);
    }
    long offset = Responses.rangeStart(row);
    // The ranges of a file nearly all differ in length, so that can stand for their place.
    return offset < 0
        ? ServedObject.of(HashCommon.murmurHash3(key + length), Kind.UNPLACED_RANGE, length)
        : ServedObject.of(key, kind, offset + length);
  }
}
