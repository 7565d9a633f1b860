package io.marquee.assess.infer;

import io.marquee.event.Event;
import io.marquee.report.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The patterns that a log needs, worked out from a sample of its viewers.
 *
 * <p>It has two steps. {@link LayoutSearch} ties requests to titles by evidence alone. Where the
 * settings in force disagree, {@link PatternList} then finds patterns that give those titles from
 * the URL alone, and that leave every other URL as it was.
 *
 * <p>The work is bounded by the sample, and not by the log: at most 2,500 URLs of each layout are
 * examples. The thresholds throughout this package were set by hand while trying the layouts in the
 * tests, which are therefore no independent check.
 *
 * @param patterns to go before any that are in force; empty if none is needed
 */
public record PatternInference(List<String> patterns, List<String> warnings) {
  private static final int MAX_EXAMPLES_OF_A_LAYOUT = 2500;
  private static final int MAX_OTHER_EXAMPLES = 500;

  /** More things started in one sitting than a household is likely to. */
  private static final int CROWD = 150;

  private static final double MAX_MISTAKES = 0.02;

  /** A response of no known type that is smaller than this is an API's, and not video. */
  private static final long MIN_MEDIA_BYTES = 50_000;

  private static final String WHAT_TO_LOG =
      " No pattern can mend that. Have the player send the title as CMCD cid, or have the origin"
          + " name it in a response header and log that as video=.";

  /** With {@code fromScratch}, every layout gets patterns, even one that is read right. */
  public static PatternInference of(ViewerSample sample, boolean fromScratch) {
    List<List<SampledRequest>> all = sample.sittings();
    SegmentCounters counters = new SegmentCounters(all);
    Set<String> others = shapesOfNoVideo(all, counters);
    Predicate<SampledRequest> isOther =
        fetch -> fetch.givenId.isEmpty() && others.contains(fetch.shape);
    List<List<SampledRequest>> sittings =
        all.stream()
            .map(sitting -> sitting.stream().filter(isOther.negate()).toList())
            .filter(sitting -> !sitting.isEmpty())
            .toList();
    List<String> warnings = new ArrayList<>();
    LayoutSearch search = new LayoutSearch(withoutCrowds(sittings, counters, warnings), counters);
    search.untitled.stream().limit(2).map(PatternInference::noTitleIn).forEach(warnings::add);
    List<LabelledUrl> examples = new ArrayList<>();
    for (SiteLayout layout : search.layouts) {
      examples.addAll(examplesOf(layout, fromScratch));
    }
    long unsettled = examples.stream().filter(example -> !example.settled()).count();
    if (unsettled == 0) {
      return new PatternInference(List.of(), warnings);
    }
    Stream<SampledRequest> noVideo = all.stream().flatMap(List::stream).filter(isOther);
    examples.addAll(
        spread(
            noVideo.map(each -> new LabelledUrl(each.path, each.target, "", true)),
            MAX_OTHER_EXAMPLES));
    PatternList learned = PatternList.learn(examples);
    if (learned.mistakes() > MAX_MISTAKES * (double) unsettled) {
      warnings.add(
          "About %s of the sampled URLs still do not get their title: no pattern tells it from what"
                  .formatted(Figures.percent((double) learned.mistakes() / examples.size()))
              + " stands beside it, as when a segment's number follows a name that ends in a digit."
              + WHAT_TO_LOG);
    }
    Stream<String> patterns = learned.patterns().stream();
    return new PatternInference(
        (sample.keepsHost ? patterns.map(PatternInference::withHost) : patterns).toList(),
        warnings);
  }

  /** Where ids start with the host, patterns see it before the path. */
  private static String withHost(String pattern) {
    if (pattern.startsWith("^(/")) {
      return "^([^/]*" + pattern.substring(2);
    }
    return "^([^/]*)" + (pattern.startsWith("^") ? pattern.substring(1) : ".*?" + pattern);
  }

  private static boolean isCrowd(List<SampledRequest> sitting, SegmentCounters counters) {
    return sitting.stream()
                .filter(fetch -> !counters.isCounted(fetch))
                .map(fetch -> fetch.path)
                .distinct()
                .count()
            > CROWD
        || sitting.stream().filter(fetch -> fetch.isPlaylist && fetch.url.query().isEmpty()).count()
            > 2 * CROWD;
  }

  /** Crowds are poor evidence, so they are heard only where they are most of the log. */
  private static List<List<SampledRequest>> withoutCrowds(
      List<List<SampledRequest>> sittings, SegmentCounters counters, List<String> warnings) {
    List<List<SampledRequest>> quiet =
        sittings.stream().filter(each -> !isCrowd(each, counters)).toList();
    if (2 * quiet.stream().mapToInt(List::size).sum()
        >= sittings.stream().mapToInt(List::size).sum()) {
      return quiet;
    }
    warnings.add(
        "A few addresses make most of the requests, as a load balancer's would. Viewers who share"
            + " an address and a player count as one, so views are too low, and any patterns are"
            + " a guess. Log X-Forwarded-For.");
    return sittings;
  }

  private static List<LabelledUrl> examplesOf(SiteLayout layout, boolean fromScratch) {
    boolean misread = fromScratch || layout.isMisread();
    Stream<LabelledUrl> examples =
        layout.titles().entrySet().stream()
            .map(
                tied -> {
                  SampledRequest fetch = tied.getKey();
                  String id = misread ? tied.getValue() : fetch.givenId;
                  boolean settled = !fromScratch && id.equals(fetch.givenId);
                  return new LabelledUrl(fetch.path, fetch.target, id, settled);
                });
    return spread(examples, MAX_EXAMPLES_OF_A_LAYOUT);
  }

  /** Some of the different examples, evenly spaced by id so that no title crowds out the rest. */
  private static List<LabelledUrl> spread(Stream<LabelledUrl> examples, int most) {
    Map<String, Integer> seen = new HashMap<>();
    Map<LabelledUrl, Integer> turns = new LinkedHashMap<>();
    examples.distinct().forEach(each -> turns.put(each, seen.merge(each.id(), 1, Integer::sum)));
    Set<String> titles = seen.keySet().stream().limit(most / 20).collect(Collectors.toSet());
    return turns.keySet().stream()
        .filter(example -> turns.size() <= most || titles.contains(example.id()))
        .sorted(Comparator.comparingInt(example -> turns.getOrDefault(example, 0)))
        .limit(most)
        .toList();
  }

  /** Of the URLs that no rule claims, video is large, and comes in segments or in ranges. */
  private static Set<String> shapesOfNoVideo(
      List<List<SampledRequest>> sittings, SegmentCounters counters) {
    Map<String, List<SampledRequest>> unclaimed =
        sittings.stream()
            .flatMap(List::stream)
            .filter(fetch -> fetch.givenId.isEmpty() && !fetch.isPlaylist)
            .collect(Collectors.groupingBy(fetch -> fetch.shape));
    Set<String> shapes = new HashSet<>();
    unclaimed.forEach(
        (shape, fetches) -> {
          long media = fetches.stream().filter(fetch -> looksLikeMedia(fetch, counters)).count();
          if (4 * media < fetches.size()) {
            shapes.add(shape);
          }
        });
    return shapes;
  }

  private static boolean looksLikeMedia(SampledRequest fetch, SegmentCounters counters) {
    boolean large = fetch.bytes >= MIN_MEDIA_BYTES || fetch.bytes == Event.UNKNOWN;
    return large && (counters.isCounted(fetch) || fetch.inRanges);
  }

  private static String noTitleIn(Playback playback) {
    String opener = UrlMasking.of(playback.opener().path, "");
    List<SampledRequest> followers = playback.followers();
    String urls =
        followers.isEmpty() ? opener : opener + " and " + UrlMasking.of(followers.get(0).path, "");
    return "URLs such as %s share no title id: nothing in them lasts through a playback and comes"
            .formatted(urls)
        + " back for another viewer, so their videos and views are wrong."
        + WHAT_TO_LOG;
  }
}
