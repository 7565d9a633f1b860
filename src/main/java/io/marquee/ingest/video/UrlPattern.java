package io.marquee.ingest.video;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.marquee.input.BadInputException;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An operator's pattern. It runs on RE2, in time linear in the URL's length whatever it is. */
final class UrlPattern {
  /** RE2/J writes counted repeats out in full, so nested ones multiply. */
  private static final double MAX_REPEATS = 1_000;

  private static final java.util.regex.Pattern REPEAT =
      java.util.regex.Pattern.compile("\\)\\{(?:\\d*+,)?(\\d{1,4}),?}");

  private final Pattern pattern;
  private final @Nullable BoundedBacktracking quick;
  private final boolean seesQuery;
  private final boolean byFolder;
  private final String description;
  private final int firstGroup;
  private final int lastGroup;

  UrlPattern(String text) {
    String quoted = BadInputException.quote(text);
    pattern = compile(text, quoted);
    quick = BoundedBacktracking.of(text);
    seesQuery = VideoRules.seesQuery(text);
    byFolder = !seesQuery && text.endsWith("/") && !mayBranchAtTheTop(text);
    description = "the pattern " + quoted;
    Integer named = pattern.namedGroups().get("video");
    firstGroup = named != null ? named : Math.min(1, pattern.groupCount());
    lastGroup = named != null ? named : pattern.groupCount();
  }

  /** The id that the pattern captures, or empty text. */
  String video(String host, Url url) {
    String path = host + url.path();
    @Nullable String[] groups = groups(seesQuery ? path + "?" + url.decodedQuery() : path);
    if (groups.length == 0) {
      return "";
    }
    StringJoiner video = new StringJoiner("/");
    for (int group = firstGroup; group <= lastGroup; group++) {
      if (groups[group] != null) {
        video.add(groups[group]);
      }
    }
    return UrlTokens.stripFromId(video.toString());
  }

  /** Whether every match ends in a slash, so that a file's name can make no difference. */
  boolean byFolder() {
    return byFolder;
  }

  String description() {
    return description;
  }

  private @Nullable String[] groups(String target) {
    @Nullable String[] groups = quick == null ? null : quick.groups(target);
    if (groups == null) {
      Matcher matcher = pattern.matcher(target);
      groups = new String[matcher.find() ? matcher.groupCount() + 1 : 0];
      for (int group = 0; group < groups.length; group++) {
        groups[group] = matcher.group(group);
      }
    }
    return groups;
  }

  /** False only if every bar is in a plain list of words, such as (?:hls|dash). */
  private static boolean mayBranchAtTheTop(String text) {
    return text.replaceAll("(?<![\\\\\\[])\\((?:\\?:)?[\\w|-]*\\)", "").indexOf('|') >= 0;
  }

  private static Pattern compile(String text, String quoted) {
    double repeats =
        REPEAT
            .matcher(text)
            .results()
            .mapToDouble(repeat -> Math.max(1, Integer.parseInt(repeat.group(1))))
            .reduce(1, (product, each) -> product * each);
    if (repeats > MAX_REPEATS) {
      throw new BadInputException("the pattern " + quoted + " repeats its groups too many times");
    }
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException e) {
      throw new BadInputException(
          "the pattern %s is not valid RE2, which has no look-around or back-references: %s"
              .formatted(quoted, e.getDescription()));
    }
  }
}
