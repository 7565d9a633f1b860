package io.marquee.assess.infer;

import io.marquee.ingest.video.Renditions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Takes a sample apart into layouts. Each round picks the shape of URL that most plainly opens
 * playbacks, finds its title, and sets aside the requests that this explains.
 *
 * <p>A round passes over the whole sample a few times, and runs a {@link TitleSearch} on at most
 * 1,500 playbacks. The shares were set by hand; see {@link PatternInference}.
 */
final class LayoutSearch {
  private static final int MAX_ROUNDS = 24;

  /** Enough for every test, and few enough to try hundreds of places quickly. */
  private static final int MAX_PLAYBACKS = 1500;

  private static final int MIN_PLAYBACKS_APART = 20;
  private static final double MIN_SHARE_APART = 0.1;
  private static final double MIN_COUNTED_SHARE = 0.4;
  private static final double MIN_KNOWN_SHARE = 0.1;

  final List<SiteLayout> layouts = new ArrayList<>();

  /** For each layout whose URLs share no title id, one playback that shows it. */
  final List<Playback> untitled = new ArrayList<>();

  private final SegmentCounters counters;
  private final Set<SampledRequest> explained = new HashSet<>();
  private final Set<String> followerShapes = new HashSet<>();
  private final Set<String> knownTitles = new HashSet<>();

  LayoutSearch(List<List<SampledRequest>> sittings, SegmentCounters counters) {
    this.counters = counters;
    Set<String> tried = new HashSet<>();
    List<List<SampledRequest>> rest = sittings;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Optional<SampledRequest> example = nextOpener(rest, tried);
      if (example.isEmpty()) {
        break;
      }
      tried.add(example.get().shape);
      search(rest, example.get());
      rest =
          rest.stream()
              .map(each -> each.stream().filter(fetch -> !explained.contains(fetch)).toList())
              .filter(each -> !each.isEmpty())
              .toList();
    }
  }

  /** Manifests come first, and of those the shape that nothing usually comes before. */
  private static Optional<SampledRequest> nextOpener(
      List<List<SampledRequest>> sittings, Set<String> tried) {
    Map<String, Integer> starts = new HashMap<>();
    Map<String, Integer> appearances = new HashMap<>();
    Map<String, SampledRequest> examples = new LinkedHashMap<>();
    for (List<SampledRequest> sitting : sittings) {
      Stream<SampledRequest> untried =
          sitting.stream().filter(fetch -> !tried.contains(fetch.shape));
      untried.findFirst().ifPresent(first -> examples.putIfAbsent(first.shape, first));
      starts.merge(sitting.get(0).shape, 1, Integer::sum);
      sitting.stream()
          .map(fetch -> fetch.shape)
          .distinct()
          .forEach(shape -> appearances.merge(shape, 1, Integer::sum));
    }
    return examples.values().stream()
        .max(
            Comparator.<SampledRequest, Boolean>comparing(fetch -> fetch.isPlaylist)
                .thenComparingDouble(
                    fetch ->
                        starts.getOrDefault(fetch.shape, 0)
                            / (appearances.getOrDefault(fetch.shape, 0) + 2.0)));
  }

  private void search(List<List<SampledRequest>> sittings, SampledRequest example) {
    String shape = example.shape;
    List<SampledRequest> ofShape =
        sittings.stream().flatMap(List::stream).filter(each -> each.shape.equals(shape)).toList();
    boolean wholeFiles =
        !example.isPlaylist
            && ofShape.stream().filter(counters::isCounted).count()
                < MIN_COUNTED_SHARE * ofShape.size();
    List<Playback> playbacks = new ArrayList<>();
    for (List<SampledRequest> sitting : sittings) {
      for (int i = 0; i < sitting.size(); i++) {
        SampledRequest fetch = sitting.get(i);
        if (fetch.shape.equals(shape) && (wholeFiles || !counters.isCounted(fetch))) {
          playbacks.add(new Playback(sitting, i));
        }
      }
    }
    if (!playbacks.isEmpty()) {
      explain(playbacks, wholeFiles, 0);
    }
  }

  /** Two layouts may have one shape, so each busy folder is first tried by itself. */
  private void explain(List<Playback> playbacks, boolean wholeFiles, int folder) {
    if (folder == playbacks.get(0).opener().folders()) {
      explainAsOne(playbacks, wholeFiles);
      return;
    }
    Map<String, List<Playback>> byFolder = new LinkedHashMap<>();
    for (Playback playback : playbacks) {
      String name = UrlSpan.ofName(folder).of(playback.opener());
      byFolder.computeIfAbsent(name, key -> new ArrayList<>()).add(playback);
    }
    if (byFolder.size() == 1) {
      explain(playbacks, wholeFiles, folder + 1);
      return;
    }
    Set<Playback> apart = new HashSet<>();
    byFolder.forEach(
        (name, group) -> {
          if (group.size() >= Math.max(MIN_PLAYBACKS_APART, MIN_SHARE_APART * playbacks.size())
              && standsApart(name, group)) {
            apart.addAll(group);
            explain(group, wholeFiles, folder + 1);
          }
        });
    List<Playback> rest = playbacks.stream().filter(each -> !apart.contains(each)).toList();
    if (!rest.isEmpty()) {
      explainAsOne(rest, wholeFiles);
    }
  }

  /** A folder of one rendition, or of one hour's tokens, is no layout of its own. */
  private boolean standsApart(String name, List<Playback> group) {
    return group.get(0).opener().isPlaylist
        && UrlWords.isReadable(name)
        && (name.equals("hls") || name.equals("dash") || !Renditions.mayName(name))
        && searchOf(openers(group), false).flatMap(TitleSearch::varyingTitle).isPresent();
  }

  private void explainAsOne(List<Playback> all, boolean wholeFiles) {
    List<Playback> playbacks = openers(all);
    TitleSearch search = searchOf(playbacks, wholeFiles).orElse(null);
    if (search == null || isLeftOver(playbacks)) {
      return;
    }
    Optional<UrlSpan> title = search.varyingTitle();
    if (title.isEmpty() && !search.pathsVary() && !wholeFiles) {
      title = search.onlyTitle();
    }
    if (title.isPresent()) {
      SiteLayout layout =
          new SiteLayout(
              playbacks,
              new TitleAttribution(playbacks, title.get(), explained).titles(),
              search.tokens());
      layouts.add(layout);
      knownTitles.addAll(layout.titles().values());
      layout.titles().keySet().forEach(fetch -> followerShapes.add(fetch.shape));
    } else if (search.pathsVary()) {
      setAside(playbacks, wholeFiles);
    }
  }

  /** Or the next round would take these playbacks' renditions for titles. */
  private void setAside(List<Playback> playbacks, boolean wholeFiles) {
    List<Playback> played =
        playbacks.stream().filter(each -> wholeFiles || !each.followers().isEmpty()).toList();
    if (2 * played.size() > playbacks.size() && played.size() > 1) {
      untitled.add(played.get(0));
      played.forEach(playback -> explained.addAll(playback.sitting()));
      played.forEach(each -> each.sitting().forEach(fetch -> followerShapes.add(fetch.shape)));
    }
  }

  /** Whether these only carry on playbacks of a known layout that began before the log did. */
  private boolean isLeftOver(List<Playback> playbacks) {
    if (!followerShapes.contains(playbacks.get(0).opener().shape)) {
      return false;
    }
    List<Playback> some = playbacks.subList(0, Math.min(playbacks.size(), MAX_PLAYBACKS / 10));
    long known =
        some.stream()
            .filter(each -> knownTitles.stream().anyMatch(each.opener().target::contains))
            .count();
    return some.size() < MIN_PLAYBACKS_APART
        || knownTitles.isEmpty()
        || known >= MIN_KNOWN_SHARE * some.size();
  }

  private Optional<TitleSearch> searchOf(List<Playback> playbacks, boolean wholeFiles) {
    List<Playback> some = playbacks.subList(0, Math.min(playbacks.size(), MAX_PLAYBACKS));
    return some.isEmpty()
        ? Optional.empty()
        : Optional.of(new TitleSearch(some, counters, wholeFiles));
  }

  /**
   * A rendition's playlist may have its master's shape. Where sittings start with a master, such a
   * playlist gives itself away: it follows a playlist, or segments follow it.
   */
  private static List<Playback> openers(List<Playback> all) {
    List<Playback> firsts = all.stream().filter(Playback::startsSitting).toList();
    long masters = firsts.stream().filter(Playback::leadsToPlaylist).count();
    if (!all.get(0).opener().isPlaylist || 2 * masters <= firsts.size()) {
      return all;
    }
    return all.stream().filter(each -> each.leadsToPlaylist() && !each.followsPlaylist()).toList();
  }
}
