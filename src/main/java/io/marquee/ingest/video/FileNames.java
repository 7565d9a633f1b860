package io.marquee.ingest.video;

import io.marquee.ingest.video.Renditions.Likeness;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells from a path's last name, or else from the content type, what part of a video it is. */
final class FileNames {
  private static final Map<String, Part> EXTENSIONS = new HashMap<>();

  static {
    register(Part.FILE, "mp4 m4v webm mov mkv flv f4v avi ogv wmv mpg mpeg 3gp");
    register(Part.MANIFEST, "m3u8 mpd f4m");
    register(Part.PIECE, "ts m2ts m4s m4f mp4v mp4a cmfv cmfa fmp4 ismv isma aac ac3 ec3 dash");
    register(
        Part.ASIDE,
        "key vtt webvtt srt ttml dfxp ass cmft jpg jpeg png gif webp avif svg ico bif css js map"
            + " html htm txt woff woff2 ttf");
  }

  private static final Pattern SEGMENT_IN_A_FILE_TYPE =
      Pattern.compile(
          "(seg|segment|chunk|frag|fragment|filesequence|filepart)[-_]?(\\d|stream).*|init([-_\\d].*)?"
              + "|.*[-_](init|dashinit|stream\\d+)|audio([-_].*)?"
              + "|.*_(video|audio)_\\d++_\\d++_\\w++|.*\\dp_\\d{5,}+"
              + "|[0-9a-f]{12}_([a-z]++\\d++_)?(seg|part)\\d++");
  private static final Pattern RENDITION_PLAYLIST =
      Pattern.compile(
          "chunklist.*|prog_index|iframes?.*|(media|stream|index|playlist)[-_](\\d+|[vaf]\\d.*)"
              + "|.*[-_]\\d+[pk]");

  private FileNames() {}

  static Part part(String path, String contentType) {
    int nameStart = path.lastIndexOf('/') + 1;
    int dot = path.lastIndexOf('.');
    if (dot < nameStart) {
      return withoutExtension(path.substring(nameStart), contentType);
    }
    String extension = path.substring(dot + 1).toLowerCase(Locale.ROOT);
    Part part = EXTENSIONS.getOrDefault(extension, Part.UNKNOWN);
    if (part == Part.PIECE || part == Part.ASIDE) {
      return part;
    }
    String stem = path.substring(nameStart, dot).toLowerCase(Locale.ROOT);
    if (part == Part.MANIFEST) {
      return extension.equals("m3u8") && isRenditionPlaylist(stem) ? Part.PIECE : part;
    }
    if (part == Part.FILE || extension.equals("m4a")) {
      return stem.length() <= GeneralLayouts.MAX_NAME_CHARS
              && SEGMENT_IN_A_FILE_TYPE.matcher(stem).matches()
          ? Part.PIECE
          : part;
    }
    return ofType(contentType);
  }

  static boolean isContainer(String extension) {
    return EXTENSIONS.get(extension) == Part.FILE;
  }

  private static boolean isRenditionPlaylist(String stem) {
    return stem.length() <= GeneralLayouts.MAX_NAME_CHARS
        && (RENDITION_PLAYLIST.matcher(stem).matches()
            || Renditions.likeness(stem) == Likeness.CERTAIN);
  }

  /** Smooth Streaming's names have no extension. */
  private static Part withoutExtension(String name, String contentType) {
    if (name.startsWith("Fragments(") || isTrackManifest(name)) {
      return Part.PIECE;
    }
    boolean manifest = name.equals("Manifest") || name.regionMatches(true, 0, "manifest(", 0, 9);
    return manifest ? Part.MANIFEST : ofType(contentType);
  }

  /** As Manifest(video,format=m3u8-aapl): the track comes before the options. */
  private static boolean isTrackManifest(String name) {
    int comma = name.indexOf(',');
    return name.startsWith("Manifest(") && comma > 0 && comma < name.indexOf('=');
  }

  private static Part ofType(String contentType) {
    String type = contentType.toLowerCase(Locale.ROOT);
    if (type.contains("mpegurl") || type.contains("dash+xml")) {
      return Part.MANIFEST;
    }
    if (type.startsWith("video/")) {
      return type.contains("mp2t") || type.contains("iso.segment") ? Part.PIECE : Part.FILE;
    }
    return type.startsWith("image/") || type.startsWith("text/") ? Part.ASIDE : Part.UNKNOWN;
  }

  private static void register(Part part, String extensions) {
    for (String extension : extensions.split(" ", -1)) {
      EXTENSIONS.put(extension, part);
    }
  }
}
