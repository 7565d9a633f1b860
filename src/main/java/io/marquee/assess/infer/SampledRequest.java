package io.marquee.assess.infer;

import io.marquee.ingest.video.Url;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One sampled request. Two are equal only if they are the same, so they can key what is found out.
 */
final class SampledRequest {
  private static final Pattern PLAYLIST =
      Pattern.compile("(?i).*\\.(?:m3u8?|mpd|f4m)|manifest(?:\\(.*)?");
  private static final Pattern EXTENSION = Pattern.compile("\\.([a-zA-Z][a-zA-Z0-9]{0,4})$");

  final long viewer;
  final long timeMicros;
  final long bytes;
  final Url url;
  final String path;

  /** The path with its query, as a pattern may see it. */
  final String target;

  /** The id that the settings in force give it; empty if they ignore it. */
  final String givenId;

  /** The number of folders and the file's type. URLs of one shape are compared part by part. */
  final String shape;

  final boolean isPlaylist;

  /** How long the viewer had been silent. */
  long silenceMicros;

  /** Whether requests between this and the one before it were left out of the sample. */
  boolean afterOmission;

  /** Whether it was asked for in ranges. */
  boolean inRanges;

  private String lastPart = "";
  private List<MatchResult> lastWords = List.of();

  SampledRequest(
      long viewer, long timeMicros, long bytes, Url url, boolean isManifest, String givenId) {
    this.viewer = viewer;
    this.timeMicros = timeMicros;
    this.bytes = bytes;
    this.url = url;
    this.path = url.path();
    this.target = url.query().isEmpty() ? path : path + "?" + url.decodedQuery();
    this.givenId = givenId;
    String name = path.substring(path.lastIndexOf('/') + 1);
    this.isPlaylist = isManifest || PLAYLIST.matcher(name).matches();
    Matcher extension = EXTENSION.matcher(name);
    String type = extension.find() ? extension.group(1) : "";
    this.shape = (folders() + (isPlaylist ? " playlist." : " .") + type).intern();
  }

  /** The words of a part of this URL. Each part is cut in dozens of ways, one after another. */
  List<MatchResult> wordsOf(String part) {
    if (!part.equals(lastPart)) {
      lastPart = part;
      lastWords = UrlWords.of(part);
    }
    return lastWords;
  }

  int folders() {
    return (int) path.chars().filter(character -> character == '/').count() - 1;
  }

  /** The query's values by key. */
  Map<String, String> parameters() {
    Map<String, String> values = new LinkedHashMap<>();
    if (target.length() > path.length()) {
      for (String pair : target.substring(path.length() + 1).split("&", -1)) {
        int equals = pair.indexOf('=');
        if (equals > 0) {
          values.putIfAbsent(pair.substring(0, equals), pair.substring(equals + 1));
        }
      }
    }
    return values;
  }
}
