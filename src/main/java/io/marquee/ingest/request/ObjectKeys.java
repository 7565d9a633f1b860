package io.marquee.ingest.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.Url;
import io.marquee.ingest.video.UrlTokens;

/**
 * Hashes the path of an object, so that every viewer's request for it gets one key whatever its
 * tokens. The hash is part of the stored formats.
 */
final class ObjectKeys {
  private static final int SLOTS = 1 << 14;

  /** Fewer may be a rendition's width. */
  private static final int SESSION_DIGITS = 5;

  /**
   * For folders seen lately, the hash without tokens and then that XOR the hash as logged. Threads
   * share the table without a lock: a pair that is half written matches no folder.
   */
  private static final long[] FOLDERS = new long[2 * SLOTS];

  private ObjectKeys() {}

  /** Takes what {@link #path} gives. */
  static long of(String cleanPath) {
    byte[] path = cleanPath.getBytes(UTF_8);
    int name = nameStart(path, 0, path.length);
    return withName(Bytes.hash(0, path, 0, name), path, name, path.length);
  }

  /** The same for a URL whose last name needs no decoding. It allocates only for a new folder. */
  static long ofSegment(Row row) {
    Field field = RequestLine.urlField(row);
    byte[] url = row.source(field);
    int start = RequestLine.urlStart(row, field);
    int pathEnd = Bytes.findEither(url, start, RequestLine.urlEnd(row, field), '?', '#');
    int name = nameStart(url, start, pathEnd);
    return withName(cleanFolder(row, Bytes.hash(0, url, start, name)), url, name, pathEnd);
  }

  /** Wowza puts the session's number in each name, as in {@code media_w1815360229_7.ts}. */
  static long withName(long folder, byte[] path, int start, int end) {
    for (int at = start; at + 2 + SESSION_DIGITS < end; at++) {
      if (path[at] == '_' && path[at + 1] == 'w') {
        int after = Bytes.skipDigits(path, at + 2, end);
        if (after - at - 2 >= SESSION_DIGITS) {
          return Bytes.hash(Bytes.hash(folder, path, start, at), path, after, end);
        }
      }
    }
    return Bytes.hash(folder, path, start, end);
  }

  private static long cleanFolder(Row row, long logged) {
    int slot = 2 * ((int) logged & (SLOTS - 1));
    long folder = FOLDERS[slot];
    if ((folder ^ FOLDERS[slot + 1]) != logged) {
      byte[] path = path(RequestLine.url(row)).getBytes(UTF_8);
      folder = Bytes.hash(0, path, 0, nameStart(path, 0, path.length));
      FOLDERS[slot] = folder;
      FOLDERS[slot + 1] = folder ^ logged;
    }
    return folder;
  }

  /** The decoded path, without tokens. */
  static String path(Url url) {
    return UrlTokens.strip(url.path());
  }

  private static int nameStart(byte[] path, int start, int end) {
    int name = end;
    while (name > start && path[name - 1] != '/') {
      name--;
    }
    return name;
  }
}
