package io.marquee.ingest.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.ingest.text.Bytes;

/**
 * Hashes the path of an object, so that every viewer's request for it gets one key whatever its
 * tokens. The hash is part of the stored formats.
 */
public final class ObjectKeys {
  private ObjectKeys() {}

  /** Takes what {@link Url#pathWithoutTokens} gives. */
  public static long of(String cleanPath) {
    byte[] path = cleanPath.getBytes(UTF_8);
    int name = nameStart(path);
    return withName(Bytes.hash(0, path, 0, name), path, name, path.length);
  }

  /** The part of the hash that the files of such a path's folder share. */
  static long ofFolder(String cleanPath) {
    byte[] path = cleanPath.getBytes(UTF_8);
    return Bytes.hash(0, path, 0, nameStart(path));
  }

  /** Completes the hash of a folder with a file's name, which needs no decoding. */
  static long withName(long folder, byte[] text, int start, int end) {
    int session = WowzaSessions.find(text, start, end);
    return session == end
        ? Bytes.hash(folder, text, start, end)
        : Bytes.hash(
            Bytes.hash(folder, text, start, session),
            text,
            WowzaSessions.skip(text, session, end),
            end);
  }

  private static int nameStart(byte[] path) {
    int name = path.length;
    while (name > 0 && path[name - 1] != '/') {
      name--;
    }
    return name;
  }
}
