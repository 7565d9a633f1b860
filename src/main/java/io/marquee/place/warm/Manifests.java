package io.marquee.place.warm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Tells manifests from media by their first bytes, since names and content types mislead. */
final class Manifests {
  static final int MAX_BYTES = 16 << 20;
  static final int MAX_FILES = 500_000;
  static final int BYTES_TO_TELL = 4096;

  private static final Pattern DASH_ROOT = Pattern.compile("<(?:\\w+:)?MPD[\\s>]");
  private static final Pattern MANIFEST_NAME = Pattern.compile("(?i)\\.(?:m3u8|mpd)$");

  private Manifests() {}

  static boolean isManifest(byte[] firstBytes) {
    String text = text(firstBytes);
    return isHls(text) || (text.startsWith("<") && DASH_ROOT.matcher(text).find());
  }

  static boolean isNamedAsOne(URI address) {
    return MANIFEST_NAME.matcher(address.getRawPath()).find();
  }

  static List<URI> entries(byte[] manifest, URI address, Predicate<URI> onEdge) throws IOException {
    String text = text(manifest);
    return isHls(text)
        ? HlsPlaylist.entries(text, address)
        : DashManifest.entries(manifest, address, onEdge);
  }

  static void requireFew(Collection<?> files) throws IOException {
    if (files.size() > MAX_FILES) {
      throw new FetchException("a title may have at most " + MAX_FILES + " files");
    }
  }

  private static boolean isHls(String text) {
    return text.startsWith("#EXTM3U");
  }

  private static String text(byte[] bytes) {
    return new String(bytes, UTF_8).replace("\uFEFF", "").stripLeading();
  }
}
