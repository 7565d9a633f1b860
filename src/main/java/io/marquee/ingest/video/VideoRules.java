package io.marquee.ingest.video;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.marquee.input.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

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

  private record Rule(Pattern pattern, boolean seesQuery, String description) {}

  private static final Match ASIDE =
      new Match(Part.ASIDE, "", "not video: a key, caption, picture or part of a page");
  private static final Match UNKNOWN =
      new Match(Part.ASIDE, "", "not a known kind of video file, and no pattern matches");

  /** RE2/J writes counted repeats out in full, so nested ones multiply. */
  private static final double MAX_REPEATS = 1_000;

  private static final java.util.regex.Pattern REPEAT =
      java.util.regex.Pattern.compile("\\)\\{(?:\\d*+,)?(\\d{1,4}),?}");

  private final List<Rule> rules;
  private final boolean keepHost;

  /** The patterns run on RE2, in time linear in the URL's length whatever they are. */
  public VideoRules(List<String> patterns, boolean keepHost) {
    this.rules = patterns.stream().map(VideoRules::compile).toList();
    this.keepHost = keepHost;
  }

  /** For a request whose record names its video: only the part is left to decide. */
  public Match matchNamed(Url url, Cmcd cmcd, String contentType) {
    Part part = part(url, cmcd, contentType);
    return part == Part.ASIDE ? ASIDE : new Match(part, "", "the record names the video");
  }

  public Match match(Url url, Cmcd cmcd, String contentType) {
    Part part = part(url, cmcd, contentType);
    if (part == Part.ASIDE) {
      return ASIDE;
    }
    if (!cmcd.contentId().isEmpty()) {
      return new Match(part, cmcd.contentId(), "the player's CMCD cid");
    }
    String host = keepHost ? url.host().toLowerCase(Locale.ROOT) : "";
    for (Rule rule : rules) {
      String target = host + url.path() + (rule.seesQuery() ? "?" + Url.decode(url.query()) : "");
      Matcher matcher = rule.pattern().matcher(target);
      String video = matcher.find() ? captured(matcher, rule.pattern()) : "";
      if (!video.isEmpty()) {
        return new Match(part, video, rule.description());
      }
    }
    if (part == Part.UNKNOWN) {
      return UNKNOWN;
    }
    Match match = byLayout(url.path(), part);
    return !keepHost && rules.isEmpty()
        ? match
        : new Match(match.part(), host + match.video(), match.rule());
  }

  private static Part part(Url url, Cmcd cmcd, String contentType) {
    Part part = cmcd.isAside() ? Part.ASIDE : FileNames.part(url.path(), contentType);
    boolean inPackage = part == Part.FILE && Layouts.packagedSourceEnd(url.path()) > 0;
    return inPackage ? Part.PIECE : part;
  }

  private static Match byLayout(String path, Part part) {
    if (part == Part.FILE) {
      return new Match(part, path, "a progressive file");
    }
    int source = Layouts.packagedSourceEnd(path);
    if (source > 0) {
      return new Match(part, path.substring(0, source), "the file that is being packaged", true);
    }
    int end = Layouts.titleEnd(path);
    boolean inRendition = end < path.lastIndexOf('/');
    Part actual =
        inRendition && !Layouts.isCollection(path, path.lastIndexOf('/')) ? Part.PIECE : part;
    boolean shared = !inRendition && Layouts.isCollection(path, end);
    String name = shared ? Layouts.titleInName(path, part) : "";
    if (!name.isEmpty()) {
      return new Match(
          actual, path.substring(0, end + 1) + name, "the file's name without its numbering");
    }
    return new Match(
        actual,
        path.substring(0, Math.max(end, 1)),
        inRendition ? "the folder above the renditions" : "the folder of the manifest and segments",
        !shared);
  }

  private static String captured(Matcher matcher, Pattern pattern) {
    Integer named = pattern.namedGroups().get("video");
    int first = named != null ? named : Math.min(1, matcher.groupCount());
    int last = named != null ? named : matcher.groupCount();
    StringJoiner video = new StringJoiner("/");
    for (int group = first; group <= last; group++) {
      if (matcher.group(group) != null) {
        video.add(matcher.group(group));
      }
    }
    return video.toString();
  }

  private static Rule compile(String pattern) {
    String quoted = BadInputException.quote(pattern);
    double repeats =
        REPEAT
            .matcher(pattern)
            .results()
            .mapToDouble(repeat -> Math.max(1, Integer.parseInt(repeat.group(1))))
            .reduce(1, (product, each) -> product * each);
    if (repeats > MAX_REPEATS) {
      throw new BadInputException("the pattern " + quoted + " repeats its groups too many times");
    }
    try {
      boolean seesQuery =
          pattern.contains("\\?") || pattern.contains("[?&]") || pattern.contains("[&?]");
      return new Rule(Pattern.compile(pattern), seesQuery, "the pattern " + quoted);
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          "the pattern %s is not valid RE2, which has no look-around or back-references: %s"
              .formatted(quoted, e.getDescription()));
    }
  }
}
