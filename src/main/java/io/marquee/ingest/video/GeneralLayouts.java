package io.marquee.ingest.video;

import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.Renditions.Likeness;
import io.marquee.ingest.video.VideoRules.Match;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the part of a manifest's or segment's path that all the files of its title share. Where a
 * name could be a title's or a rendition's, the folder above it decides: under {@code /videos} it
 * is a title.
 *
 * <p>It works from the end of the path, and drops each folder that is named like a rendition. Its
 * lists of names follow packagers' defaults and the layouts in the tests. It makes strings, so
 * {@link SegmentFolders} spares it most lines.
 */
final class GeneralLayouts {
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

  /** Where transcoders put all titles. Further down a path, these are one title's own. */
  private static final Set<String> TOP_COLLECTIONS =
      Set.of("/output", "/outputs", "/encoded", "/transcoded");

  /** Folders by day, hour or minute: /2026/01/31/23/59, /2026-01-31/23, /20260131. */
  private static final Pattern DATE_FOLDERS =
      Pattern.compile("/20\\d\\d([-/]?)[01]\\d\\1[0-3]\\d([-/T_]?[0-2]\\d([-/]?[0-5]\\d)?)?$");

  private static final int MAX_DATE_CHARS = "/2026/01/31/23/59".length();

  private static final Set<String> TRACK_FOLDERS =
      Set.of("audio", "avc1", "hvc1", "hev1", "av01", "vp09", "mp4a", "subs", "subtitles");
  private static final int MAX_TRACK_CHARS = 3;

  private static final int MAX_RENDITION_FOLDERS = 4;

  private GeneralLayouts() {}

  /** The verdict of the general rules on a path that is free of tokens. */
  static Match match(String path, Part part) {
    if (part == Part.FILE) {
      return ofFile(path);
    }
    int source = packagedSourceEnd(path);
    if (source > 0) {
      return new Match(part, path.substring(0, source), "the file that is being packaged", true);
    }
    int folderEnd = path.lastIndexOf('/');
    int end = titleEnd(path);
    if (end < folderEnd) {
      return new Match(
          isCollection(path, folderEnd) ? part : Part.PIECE,
          path.substring(0, Math.max(end, 1)),
          "the folder above the renditions",
          true);
    }
    boolean shared = isShared(path, end);
    String name = shared ? TitlesInNames.title(path, part) : "";
    if (!name.isEmpty()) {
      return new Match(
          TitlesInNames.namesRendition(path) ? Part.PIECE : part,
          path.substring(0, end + 1) + name,
          "the file's name without its numbering");
    }
    return new Match(
        part,
        path.substring(0, Math.max(end, 1)),
        "the folder of the manifest and segments",
        !shared);
  }

  private static Match ofFile(String path) {
    int end = Renditions.namesFile(path) ? titleEnd(path) : 0;
    return isShared(path, end)
        ? new Match(Part.FILE, path, "a progressive file")
        : new Match(Part.RENDITION, path.substring(0, end), "the folder of the renditions' files");
  }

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
  private static int titleEnd(String path) {
    int end = aboveRenditions(path, path.lastIndexOf('/'));
    if (end < 1 || !Bytes.isDigit(path.charAt(end - 1))) {
      return end;
    }
    Matcher date = DATE_FOLDERS.matcher(path).region(Math.max(0, end - MAX_DATE_CHARS), end);
    if (!date.find()) {
      return end;
    }
    // A date may be all that names a recording. Within a rendition or a live hour, it is not.
    int above = aboveRenditions(path, date.start());
    boolean rolling = above < date.start() || (date.group(2) != null && path.startsWith("/live/"));
    return rolling && !isShared(path, above) ? above : end;
  }

  private static int aboveRenditions(String path, int folderEnd) {
    int end = folderEnd;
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

  private static boolean isShared(String path, int end) {
    return isCollection(path, end)
        || (path.indexOf('/', 1) == end && TOP_COLLECTIONS.contains(path.substring(0, end)));
  }

  private static String nameBefore(String path, int end) {
    return end <= 0
        ? ""
        : path.substring(path.lastIndexOf('/', end - 1) + 1, end).toLowerCase(Locale.ROOT);
  }
}
