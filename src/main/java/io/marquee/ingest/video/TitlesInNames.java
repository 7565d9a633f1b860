package io.marquee.ingest.video;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** For titles that lie side by side in one folder: the file's name without its numbering. */
final class TitlesInNames {
  private static final String HEIGHT = "(?:" + String.join("|", Renditions.HEIGHTS) + ")";
  private static final String GRADE = "(?:low|mid|medium|high)";

  private static final Pattern NUMBERING =
      Pattern.compile(
          "([-_.](\\d+[pk]?|[va]\\d+|init|seg\\d*|segment\\d*|chunk\\d*|stream\\d+)){1,6}$");
  private static final Pattern COUNTER = Pattern.compile("\\d+$");

  /** These words count only after an underscore, so that sky-high stays a title. */
  private static final Pattern RENDITION_SUFFIX =
      Pattern.compile("(?:[-_]\\d+[pk]|_" + HEIGHT + "|_" + GRADE + ")$");

  private static final Pattern GRADE_SUFFIX = Pattern.compile("_" + GRADE + "$");

  /**
   * An HLS segment is named after its playlist. Where the counter's start is plain, a number before
   * it belongs to the title: rocky-2_720_00001.ts, room-7-15.ts.
   */
  private static final Pattern AFTER_ITS_PLAYLIST =
      Pattern.compile(
          "(.+)_(?:\\d+[pk]|%s|%s)[-_]\\d+|(.*[^-_\\d][-_]\\d{1,6})-\\d+".formatted(HEIGHT, GRADE));

  private static final Pattern NAMELESS =
      Pattern.compile(
          "(?i)|master|index|playlist|manifest|main|stream|media|chunklist.*|chunk|seg|segment"
              + "|init|frag|fragment|filesequence|filepart|prog_index|data|out|output|part|video");

  private TitlesInNames() {}

  /** The title, or empty text if the name is one that any title's file might have. */
  static String title(String path, Part part) {
    int start = path.lastIndexOf('/') + 1;
    int dot = path.lastIndexOf('.');
    String stem = path.substring(start, dot < start ? path.length() : dot);
    if (stem.length() > GeneralLayouts.MAX_NAME_CHARS) {
      return "";
    }
    String title =
        part == Part.MANIFEST || path.endsWith(".m3u8")
            ? RENDITION_SUFFIX.matcher(stem).replaceFirst("")
            : ofSegment(stem, path.endsWith(".ts") || path.endsWith(".aac"));
    return NAMELESS.matcher(NUMBERING.matcher(title).replaceFirst("")).matches() ? "" : title;
  }

  /** Whether a playlist in a shared folder is one rendition's. */
  static boolean namesRendition(String path) {
    int start = path.lastIndexOf('/') + 1;
    return path.endsWith(".m3u8")
        && path.length() - start <= GeneralLayouts.MAX_NAME_CHARS
        && RENDITION_SUFFIX.matcher(path).region(start, path.length() - ".m3u8".length()).find();
  }

  private static String ofSegment(String stem, boolean hls) {
    Matcher named = AFTER_ITS_PLAYLIST.matcher(stem);
    if (hls && named.matches()) {
      return named.group(named.group(1) != null ? 1 : 2);
    }
    String title = NUMBERING.matcher(stem).replaceFirst("");
    if (title.equals(stem)) {
      title = COUNTER.matcher(stem).replaceFirst("");
    }
    return GRADE_SUFFIX.matcher(title).replaceFirst("");
  }
}
