package io.marquee.assess.infer;

import io.marquee.event.Micros;
import io.marquee.ingest.video.Renditions;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What some playbacks, whose openers have one shape, show of one place in their URLs. */
final class SpanEvidence {
  /** Two viewers now and then show one token, as when a phone changes its address. */
  private static final double UNSHARED = 0.95;

  /** With fewer playbacks than these, a title may well have had only one viewer. */
  private static final int ENOUGH_FOR_A_CODE = 12;

  private static final int ENOUGH_FOR_A_NAME = 200;
  private static final int ENOUGH_VIEWERS = 5;
  private static final double NEARLY_ALL = 0.9;
  private static final double LOST_AT_SWITCHES = 0.8;
  private static final long REPLAY_MICROS = 10 * Micros.MINUTE;
  private static final Pattern EPOCH =
      Pattern.compile("(?<![0-9a-fA-F])([12]\\d{9})(?:\\d{3})?(?![0-9a-fA-F])");
  private static final long MAX_TOKEN_AGE_SECONDS = 300;
  private static final long MAX_TOKEN_LIFE_SECONDS = 400 * 86_400;

  final UrlSpan span;
  private final List<Playback> playbacks;
  private final List<String> values;
  private final Set<String> distinct;
  private @Nullable Boolean token;
  private double persistence = Double.NaN;

  SpanEvidence(UrlSpan span, List<Playback> playbacks) {
    this.span = span;
    this.playbacks = playbacks;
    this.values = playbacks.stream().map(playback -> span.of(playback.opener())).toList();
    this.distinct = new HashSet<>(values);
  }

  int distinct() {
    return distinct.size();
  }

  String value(int playback) {
    return values.get(playback);
  }

  /** Whether nearly every opener has something there. */
  boolean isPresent() {
    return shareOf(i -> !values.get(i).isEmpty()) >= UNSHARED;
  }

  /** Whether it differs for every viewer, or holds the time at which it runs out. */
  boolean isToken() {
    if (token == null) {
      token = differsForEveryViewer();
    }
    return token;
  }

  private boolean differsForEveryViewer() {
    if (distinct.size() < 2) {
      return false;
    }
    int plays = plays();
    if (distinct.size() < UNSHARED * plays) {
      return isExpiry();
    }
    int enough = mostly(UrlWords::isReadable) ? ENOUGH_FOR_A_NAME : ENOUGH_FOR_A_CODE;
    return plays >= enough || mostly(UrlWords::isOpaque) || isExpiry();
  }

  /** Whether there are too few playbacks to tell a token from titles with one viewer each. */
  boolean isScant() {
    return plays() < ENOUGH_FOR_A_CODE && !isExpiry();
  }

  private boolean isExpiry() {
    return shareOf(i -> holdsExpiry(values.get(i), playbacks.get(i).opener())) >= NEARLY_ALL;
  }

  /** Whether it varies among words such as 720p, or ends in those. */
  boolean namesRenditions() {
    Set<String> ends = new HashSet<>();
    for (String value : distinct) {
      List<MatchResult> words = UrlWords.of(value);
      String end = words.isEmpty() ? "" : words.get(words.size() - 1).group();
      ends.add(Renditions.mayName(value) || Renditions.mayName(end) ? end : "");
    }
    return ends.size() > 1 && !ends.contains("");
  }

  /** The share of playbacks whose segments hold it too. */
  double persistence() {
    if (!Double.isNaN(persistence)) {
      return persistence;
    }
    int held = 0;
    int followed = 0;
    for (int i = 0; i < values.size(); i++) {
      List<SampledRequest> followers = playbacks.get(i).followers();
      int playback = i;
      followed += followers.isEmpty() ? 0 : 1;
      held += followers.stream().anyMatch(follower -> holds(playback, follower)) ? 1 : 0;
    }
    persistence = followed == 0 ? 0 : (double) held / followed;
    return persistence;
  }

  /** Whether it changes while the segments' count goes on. */
  boolean changesAtSwitches(SegmentCounters counters) {
    int switches = 0;
    int lost = 0;
    for (int i = 0; i < values.size(); i++) {
      for (SampledRequest before : playbacks.get(i).followers()) {
        SampledRequest after = counters.switchAfter(before);
        if (after != null && holds(i, before)) {
          switches++;
          lost += holds(i, after) ? 0 : 1;
        }
      }
    }
    return lost >= 2 && lost > LOST_AT_SWITCHES * switches;
  }

  /** The most values of another span that go with one value of this. */
  int mostValuesOf(SpanEvidence other) {
    Map<String, Set<String>> seen = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      seen.computeIfAbsent(values.get(i), value -> new HashSet<>()).add(other.values.get(i));
    }
    return seen.values().stream().mapToInt(Set::size).max().orElse(0);
  }

  /** The chance that two playbacks picked at random have the same value. */
  double chanceOfSame() {
    return values.stream()
        .collect(Collectors.groupingBy(value -> value, Collectors.counting()))
        .values()
        .stream()
        .mapToDouble(count -> Math.pow((double) count / values.size(), 2))
        .sum();
  }

  private boolean holds(int playback, SampledRequest follower) {
    String value = values.get(playback);
    return follower.shape.equals(playbacks.get(playback).opener().shape)
        ? span.of(follower).equals(value)
        : !value.isEmpty() && follower.target.contains(value);
  }

  /** A viewer's replays count once, unless all the viewers hide behind a few addresses. */
  private int plays() {
    Set<Long> viewers = new HashSet<>();
    Set<String> pairs = new HashSet<>();
    Map<String, Long> lastSeen = new HashMap<>();
    int apart = 0;
    for (int i = 0; i < values.size(); i++) {
      viewers.add(playbacks.get(i).opener().viewer);
      pairs.add(playbacks.get(i).opener().viewer + " " + values.get(i));
      long time = playbacks.get(i).opener().timeMicros;
      Long last = lastSeen.put(values.get(i), time);
      apart += last == null || Math.abs(time - last) > REPLAY_MICROS ? 1 : 0;
    }
    return viewers.size() < ENOUGH_VIEWERS ? Math.max(apart, pairs.size()) : pairs.size();
  }

  static boolean holdsExpiry(String value, SampledRequest fetch) {
    return EPOCH
        .matcher(value)
        .results()
        .mapToLong(epoch -> Long.parseLong(epoch.group(1)) - fetch.timeMicros / Micros.SECOND)
        .anyMatch(ahead -> ahead >= -MAX_TOKEN_AGE_SECONDS && ahead <= MAX_TOKEN_LIFE_SECONDS);
  }

  private boolean mostly(Predicate<String> test) {
    return distinct.stream().filter(test).count() >= NEARLY_ALL * distinct.size();
  }

  private double shareOf(IntPredicate test) {
    return (double) IntStream.range(0, values.size()).filter(test).count() / values.size();
  }
}
