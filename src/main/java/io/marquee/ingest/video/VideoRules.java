package io.marquee.ingest.video;

import java.util.List;
import java.util.Locale;

/** Decides which video a request is for. Thread-safe. */
public final class VideoRules {
  /**
   * The verdict on one request.
   *
   * @param video empty if the request is not for a video, or its record names the video
   * @param rule how that was decided, in words for an operator
   * @param byFolder whether any other segment in the same folder would get the same verdict
   */
  public record Match(Part part, String video, String rule, boolean byFolder) {
    public Match(Part part, String video, String rule) {
      this(part, video, rule, false);
    }
  }

  /** The rule of a request that is ignored, but that a pattern could make a video's. */
  public static final String UNCLAIMED = "not a known kind of video file, and no pattern matches";

  /** The rules under which the URL plays no part in the id. */
  public static final String BY_RECORD = "the record names the video";

  public static final String BY_CMCD = "the player's CMCD cid";

  private static final Match ASIDE =
      new Match(Part.ASIDE, "", "not video: a key, caption, picture or part of a page");
  private static final Match UNKNOWN = new Match(Part.ASIDE, "", UNCLAIMED);

  private final List<UrlPattern> patterns;
  private final boolean keepHost;

  public VideoRules(List<String> patterns, boolean keepHost) {
    this.patterns = patterns.stream().map(UrlPattern::new).toList();
    this.keepHost = keepHost;
  }

  public boolean keepsHost() {
    return keepHost;
  }

  /** Whether a pattern is matched against the query as well as the path. */
  public static boolean seesQuery(String pattern) {
    return pattern.contains("\\?") || pattern.contains("[?&]") || pattern.contains("[&?]");
  }

  /** For a request whose record names its video: only the part is left to decide. */
  public Match matchNamed(Url url, Cmcd cmcd, String contentType) {
    Part part = part(url, cmcd, contentType);
    return part == Part.ASIDE ? ASIDE : new Match(part, "", BY_RECORD);
  }

  public Match match(Url url, Cmcd cmcd, String contentType) {
    Part part = part(url, cmcd, contentType);
    if (part == Part.ASIDE) {
      return ASIDE;
    }
    if (!cmcd.contentId().isEmpty()) {
      return new Match(part, UrlTokens.stripFromId(cmcd.contentId()), BY_CMCD);
    }
    String host = keepHost ? url.host().toLowerCase(Locale.ROOT) : "";
    boolean byFolder = !keepHost;
    for (UrlPattern pattern : patterns) {
      byFolder &= pattern.byFolder();
      String video = pattern.video(host, url);
      if (!video.isEmpty()) {
        return new Match(part, video, pattern.description(), byFolder);
      }
    }
    Match match = byDefault(url, part);
    return byFolder || match.part() == Part.ASIDE
        ? match
        : new Match(match.part(), host + match.video(), match.rule());
  }

  private static Match byDefault(Url url, Part part) {
    String path = url.pathWithoutTokens();
    Match known = KnownLayouts.match(path, url.query(), part);
    if (known == null && part == Part.UNKNOWN) {
      return UNKNOWN;
    }
    Match match = known != null ? known : GeneralLayouts.match(path, part);
    return match.byFolder() && KnownLayouts.readsNamesIn(path)
        ? new Match(match.part(), match.video(), match.rule())
        : match;
  }

  private static Part part(Url url, Cmcd cmcd, String contentType) {
    Part part = cmcd.isAside() ? Part.ASIDE : FileNames.part(url.path(), contentType);
    boolean inPackage = part == Part.FILE && GeneralLayouts.packagedSourceEnd(url.path()) > 0;
    return inPackage ? Part.PIECE : part;
  }
}
