package io.marquee.ingest.video;

import io.marquee.ingest.video.Renditions.Likeness;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds the part of a manifest's or segment's path that all the files of its title share. Where a
 * name could be a title's or a rendition's, the folder above it decides: under {@code /videos} it
 * is a title.
 */
final class Layouts {
  /** No packager writes a longer name, and the patterns here are quick only on short ones. */
  static final int MAX_NAME_CHARS = 255;

  private static final Set<String> COLLECTIONS =
      Set.of(
          "",
          "v",
          "video",
          "videos",
          "vod",
          "live",
          "hls",
          "dash",
          "media",
          "content",
          "titles",
          "movies",
          "films",
          "shows",
          "assets",
          "streams",
          "channels");
  private static final Set<String> PACKAGED = Set.of("ism", "isml", "smil", "urlset");
  private static final Pattern NUMBERING =
      Pattern.compile(
          "([-_.](\\d+[pk]?|[va]\\d+|init|seg\\d*|segment\\d*|chunk\\d*|stream\\d+)){1,6}$");
  private static final Pattern RENDITION_SUFFIX = Pattern.compile("[-_]\\d+[pk]$");
  private static final Pattern COUNTER = Pattern.compile("\\d+$");
  private static final Pattern NAMELESS =
      Pattern.compile(
          "(?i)|master|index|playlist|manifest|main|stream|media|chunklist.*|chunk|seg|segment"
              + "|init|frag|fragment|filesequence|prog_index|data|out|output|part|video");
  private static final Set<String> TRACK_FOLDERS =
      Set.of("audio", "avc1", "hvc1", "hev1", "av01", "vp09", "mp4a");
  private static final int MAX_TRACK_CHARS = 3;

  private static final int MAX_RENDITION_FOLDERS = 4;

  private Layouts() {}

  /** Where the path ends in a packager's source file, as in /a.mp4/seg-1.ts; or -1. */
  static int packagedSourceEnd(String path) {
    int nameStart = path.lastIndexOf('/');
    int dot = path.indexOf('.');
    while (dot >= 0 && dot < nameStart) {
      int end = path.indexOf('/', dot);
      String extension =
          path.substring(path.lastIndexOf('.', end) + 1, end).toLowerCase(Locale.ROOT);
      if (PACKAGED.contains(extension) || FileNames.isContainer(extension)) {
        return end;
      }
      dot = path.indexOf('.', end);
    }
    return -1;
  }

  /** Where the title's folder ends: at the path's last slash, or before its rendition folders. */
  static int titleEnd(String path) {
    int end = path.lastIndexOf('/');
    for (int level = 0; level < MAX_RENDITION_FOLDERS && end > 0; level++) {
      int start = path.lastIndexOf('/', end - 1);
      String name = nameBefore(path, end);
      Likeness likeness = Renditions.likeness(name);
      boolean rendition =
          likeness == Likeness.CERTAIN
              || (likeness == Likeness.POSSIBLE && !isCollection(path, start))
              || (name.length() <= MAX_TRACK_CHARS && holdsTracks(path, start));
      if (!rendition) {
        break;
      }
      end = start;
    }
    return end;
  }

  /** Whether a short name in this folder is a track's, as in audio/en/ and video/avc1/2/. */
  private static boolean holdsTracks(String path, int end) {
    String name = nameBefore(path, end);
    if (name.equals("video")) {
      return !isCollection(path, path.lastIndexOf('/', end - 1));
    }
    return TRACK_FOLDERS.contains(name) && path.lastIndexOf('/', end - 1) > 0;
  }

  static boolean isCollection(String path, int end) {
    return COLLECTIONS.contains(nameBefore(path, end));
  }

  /** For titles that lie side by side in one folder: the file's name without its numbering. */
  static String titleInName(String path, Part part) {
    int start = path.lastIndexOf('/') + 1;
    int dot = path.lastIndexOf('.');
    String stem = path.substring(start, dot < start ? path.length() : dot);
    if (stem.length() > MAX_NAME_CHARS) {
      return "";
    }
    boolean playlist = part == Part.MANIFEST || path.endsWith(".m3u8");
    String title = (playlist ? RENDITION_SUFFIX : NUMBERING).matcher(stem).replaceFirst("");
    if (!playlist && title.equals(stem)) {
      title = COUNTER.matcher(stem).replaceFirst("");
    }
    return NAMELESS.matcher(NUMBERING.matcher(title).replaceFirst("")).matches() ? "" : title;
  }

  private static String nameBefore(String path, int end) {
    return end <= 0
        ? ""
        : path.substring(path.lastIndexOf('/', end - 1) + 1, end).toLowerCase(Locale.ROOT);
  }
}
