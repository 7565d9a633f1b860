package io.marquee.assess.infer;

import io.marquee.event.Micros;
import io.marquee.ingest.video.Renditions;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds where the openers of some playbacks name their title. It is the place with the most values
 * that is no token, that the playback's segments hold too, and that outlasts a switch of rendition.
 * The folders around it are then taken in, as far as they pass the same tests.
 *
 * <p>Each name in the path is tried with 24 cuts, and each cut against every playback and its first
 * segments; {@link SpanEvidence} is kept so that none is worked out twice. The shares were set by
 * hand; see {@link PatternInference}.
 */
final class TitleSearch {
  /** Viewers open manifests that they never play, so a title need not persist every time. */
  private static final double MIN_PERSISTENCE = 0.5;

  private static final double NEARLY = 0.9;
  private static final int MAX_KEYS = 24;
  private static final int MAX_NAMES = 24;
  private static final int MAX_RENDITIONS = 10;
  private static final int MANY_MORE = 3;
  private static final long QUICK_MICROS = 15 * Micros.SECOND;
  private static final double MIN_SWITCHING_SHARE = 0.03;
  private static final int MIN_SWITCHES = 5;

  private final List<Playback> playbacks;
  private final SegmentCounters counters;
  private final boolean wholeFiles;
  private final int names;
  private final Map<UrlSpan, SpanEvidence> evidence = new HashMap<>();

  /** With {@code wholeFiles}, each opener is all that its playback asks for. */
  TitleSearch(List<Playback> playbacks, SegmentCounters counters, boolean wholeFiles) {
    this.playbacks = playbacks;
    this.counters = counters;
    this.wholeFiles = wholeFiles;
    this.names = Math.min(playbacks.get(0).opener().folders() + 1, MAX_NAMES);
  }

  /** The title's place, if it varies among these playbacks. */
  Optional<UrlSpan> varyingTitle() {
    List<SpanEvidence> varying = parts().filter(part -> part.distinct() > 1).toList();
    List<SpanEvidence> fit = fitting(varying, part -> !part.isToken());
    if (fit.isEmpty()) {
      fit = fitting(varying, SpanEvidence::isScant);
    }
    if (fit.isEmpty()) {
      return Optional.empty();
    }
    SpanEvidence title = widenRight(mostTelling(fit));
    SpanEvidence whole = widenLeft(wholeFiles ? withoutRendition(title, fit) : title);
    return wholeFiles || !groupsTitles(whole, varying) ? Optional.of(whole.span) : Optional.empty();
  }

  /** For playbacks that are all of one title: the deepest folder that its segments share. */
  Optional<UrlSpan> onlyTitle() {
    for (int name = names - 2; name >= 0; name--) {
      SpanEvidence folder = of(UrlSpan.ofName(name));
      if (folder.distinct() == 1 && !Renditions.mayName(folder.value(0)) && persists(folder)) {
        return Optional.of(widenLeft(folder).span);
      }
    }
    return Optional.empty();
  }

  /** Whether the paths of the openers, or of their segments, vary in more than renditions. */
  boolean pathsVary() {
    long folders =
        playbacks.stream()
            .flatMap(playback -> playback.followers().stream().limit(1))
            .map(fetch -> fetch.path.substring(0, fetch.path.lastIndexOf('/')))
            .distinct()
            .count();
    return folders > MAX_RENDITIONS
        || wholeNames().anyMatch(name -> name.distinct() > 1 && !namesRenditions(name));
  }

  /** The words and names that differ for every viewer. */
  List<UrlSpan> tokens() {
    return parts().filter(SpanEvidence::isToken).map(part -> part.span).toList();
  }

  private List<SpanEvidence> fitting(List<SpanEvidence> parts, Predicate<SpanEvidence> test) {
    List<SpanEvidence> fit =
        parts.stream()
            .filter(part -> test.test(part) && !part.namesRenditions() && persists(part))
            .toList();
    if (wholeFiles) {
      return fit;
    }
    double best = fit.stream().mapToDouble(SpanEvidence::persistence).max().orElse(0);
    return fit.stream().filter(part -> part.persistence() >= NEARLY * NEARLY * best).toList();
  }

  /** Whether it is only a region or a category, with many different manifests under each value. */
  private boolean groupsTitles(SpanEvidence title, List<SpanEvidence> varying) {
    return playbacks.get(0).opener().isPlaylist
        && varying.stream()
            .filter(part -> part.span.inPath() && part.span.wordsOffStart() == 0)
            .filter(part -> part.distinct() > MANY_MORE * title.distinct())
            .anyMatch(part -> !part.isToken() && title.mostValuesOf(part) > MAX_RENDITIONS);
  }

  /** A query's value outranks the path only if it settles the path: a seek position does not. */
  private static SpanEvidence mostTelling(List<SpanEvidence> fit) {
    SpanEvidence best = fit.get(0);
    for (SpanEvidence part : fit) {
      boolean comparable =
          part.span.inPath() || !best.span.inPath() || part.mostValuesOf(best) <= 2;
      if (comparable && part.distinct() > best.distinct()) {
        best = part;
      }
    }
    return best;
  }

  /** Takes in later names that tell titles apart, as an episode's number does. */
  private SpanEvidence widenRight(SpanEvidence core) {
    SpanEvidence title = core;
    for (int name = core.span.last() + 1; core.span.inPath() && name < names; name++) {
      SpanEvidence whole = of(UrlSpan.ofName(name));
      for (UrlSpan cut : whole.span.cuts()) {
        SpanEvidence wider = cut.wordsOffStart() == 0 ? of(core.span.endingWith(cut)) : title;
        if (wider.distinct() > title.distinct() && mayJoin(of(cut), wider, core)) {
          title = wider;
        }
      }
      if (whole.distinct() > 1 && title.span.last() < name) {
        break;
      }
    }
    return title;
  }

  /** Takes in the folders above, as the default rules do, so that two layouts' ids stay apart. */
  private SpanEvidence widenLeft(SpanEvidence core) {
    SpanEvidence title = core;
    boolean open = core.span.inPath() && core.span.wordsOffStart() == 0;
    for (int name = core.span.first() - 1; open && name >= -1; name--) {
      SpanEvidence wider = of(core.span.startingAt(name));
      open = name < 0 ? keepsUp(wider, core) : mayJoin(of(UrlSpan.ofName(name)), wider, core);
      title = open ? wider : title;
    }
    return title;
  }

  private boolean mayJoin(SpanEvidence part, SpanEvidence joined, SpanEvidence core) {
    return part.isPresent()
        && !part.isToken()
        && !part.namesRenditions()
        && (core.isToken() || !joined.isToken())
        && keepsUp(joined, core);
  }

  private boolean keepsUp(SpanEvidence joined, SpanEvidence core) {
    return wholeFiles || (persists(joined) && joined.persistence() >= NEARLY * core.persistence());
  }

  private boolean persists(SpanEvidence part) {
    return wholeFiles
        || (part.persistence() >= MIN_PERSISTENCE && !part.changesAtSwitches(counters));
  }

  /** Files are one title's renditions if players hop among them far more often than by chance. */
  private SpanEvidence withoutRendition(SpanEvidence file, List<SpanEvidence> fit) {
    return fit.stream()
        .filter(part -> part.distinct() > 2 && part.distinct() < file.distinct())
        .filter(part -> part.mostValuesOf(file) <= MAX_RENDITIONS && hopsStayWithin(part, file))
        .max(Comparator.comparingInt(SpanEvidence::distinct))
        .orElse(file);
  }

  private boolean hopsStayWithin(SpanEvidence part, SpanEvidence file) {
    int hops = 0;
    int within = 0;
    for (int i = 1; i < playbacks.size(); i++) {
      SampledRequest fetch = playbacks.get(i).opener();
      if (fetch.silenceMicros <= QUICK_MICROS && !file.value(i).equals(file.value(i - 1))) {
        hops++;
        within += part.value(i).equals(part.value(i - 1)) ? 1 : 0;
      }
    }
    return within >= Math.max(MIN_SWITCHES, MIN_SWITCHING_SHARE * playbacks.size())
        && within > 1.5 * part.chanceOfSame() * hops;
  }

  private boolean namesRenditions(SpanEvidence name) {
    return name.span.cuts().stream().limit(2).map(this::of).anyMatch(SpanEvidence::namesRenditions);
  }

  /** Each name and each query value, whole and cut. The path comes first, and so wins a tie. */
  private Stream<SpanEvidence> parts() {
    Stream<UrlSpan> keys =
        playbacks.get(0).opener().parameters().keySet().stream()
            .limit(MAX_KEYS)
            .map(UrlSpan::ofKey);
    return Stream.concat(
            wholeNames().flatMap(name -> name.span.cuts().stream()),
            keys.filter(key -> !key.key().equals("CMCD")))
        .map(this::of)
        .filter(SpanEvidence::isPresent);
  }

  private Stream<SpanEvidence> wholeNames() {
    return IntStream.range(0, names).mapToObj(UrlSpan::ofName).map(this::of);
  }

  private SpanEvidence of(UrlSpan span) {
    return evidence.computeIfAbsent(span, key -> new SpanEvidence(key, playbacks));
  }
}
