package io.marquee.assess.infer;

import io.marquee.ingest.video.VideoRules;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An ordered list of patterns, learned as a decision list: take the pattern that gets the most
 * examples right and next to none wrong, set aside all that it matches, and go on. A pattern that
 * would misread some URLs thus comes after the one that takes them.
 *
 * <p>Every candidate runs once on every example, which is nearly all the cost; the list is then
 * chosen on sets of bits. The penalties and costs were set by hand; see {@link PatternInference}.
 *
 * @param mistakes how many examples do not get their id under these patterns
 */
record PatternList(List<String> patterns, int mistakes) {
  /** What a wrong id costs against a right one: first much, then less, for noisy examples. */
  private static final int[] PENALTIES = {50, 3};

  private static final int MAX_PATTERNS = 12;
  private static final String ANY_TOP_FOLDER = "^/[^/]+/";
  private static final int MAX_TOP_FOLDERS = 3;
  private static final double MIN_GAIN = 0.002;

  /** In characters. A folder's own name says more than a wildcard, and an anchor is safer. */
  private static final int WILDCARD_COST = 12;

  private static final int UNANCHORED_COST = 8;

  /** The examples that one pattern gets right, and those that it matches and gets wrong. */
  private record Trial(String pattern, BitSet right, BitSet wrong) {
    static Trial of(String pattern, List<LabelledUrl> examples) {
      Trial trial = new Trial(pattern, new BitSet(), new BitSet());
      boolean seesQuery = VideoRules.seesQuery(pattern);
      Matcher matcher = Pattern.compile(pattern).matcher("");
      for (int i = 0; i < examples.size(); i++) {
        LabelledUrl example = examples.get(i);
        if (matcher.reset(seesQuery ? example.target() : example.path()).find()) {
          (matcher.group(1).equals(example.id()) ? trial.right : trial.wrong).set(i);
        }
      }
      return trial;
    }

    int cost() {
      int wildcards = pattern.split("\\[\\^/]|\\.[*+]|\\{", -1).length - 1;
      int anyDepth = pattern.contains(".+") ? WILDCARD_COST : 0;
      int unanchored =
          pattern.startsWith("^") ? 0 : pattern.startsWith("/(") ? 100 : UNANCHORED_COST;
      return pattern.length() + WILDCARD_COST * wildcards + anyDepth + unanchored;
    }
  }

  /** The shortest list of those with about the fewest mistakes. */
  static PatternList learn(List<LabelledUrl> examples) {
    PatternCandidates candidates = new PatternCandidates(examples);
    List<Trial> safe = trials(candidates.safe, examples);
    List<Trial> all = new ArrayList<>(safe);
    all.addAll(trials(candidates.speculative, examples));
    BitSet unsettled = new BitSet();
    BitSet titled = new BitSet();
    for (int i = 0; i < examples.size(); i++) {
      unsettled.set(i, !examples.get(i).settled());
      titled.set(i, !examples.get(i).id().isEmpty());
    }
    PatternList best = learn(safe, unsettled, unsettled, examples.size());
    // A URL that needs no pattern may still need one to shield it from a later pattern.
    PatternList shielded = learn(safe, titled, unsettled, examples.size());
    if (shielded.mistakes < best.mistakes
        || (shielded.mistakes == best.mistakes
            && shielded.patterns.size() <= best.patterns.size())) {
      best = shielded;
    }
    PatternList speculative = learn(all, titled, unsettled, examples.size());
    best = speculative.mistakes < best.mistakes / 2 ? speculative : best;
    return new PatternList(
        best.patterns.stream().map(pattern -> narrowed(pattern, examples)).toList(), best.mistakes);
  }

  /** Names the top folders where they are few, so that the pattern leaves the rest of a site be. */
  private static String narrowed(String pattern, List<LabelledUrl> examples) {
    if (!pattern.startsWith(ANY_TOP_FOLDER)) {
      return pattern;
    }
    Set<String> folders = new TreeSet<>();
    Trial.of(pattern, examples).right().stream()
        .forEach(i -> folders.add(examples.get(i).path().split("/", 3)[1]));
    return folders.size() <= MAX_TOP_FOLDERS
            && folders.stream().allMatch(name -> name.matches("[a-z]+"))
        ? "^/" + RegexGeneraliser.oneOf(folders) + pattern.substring(ANY_TOP_FOLDER.length() - 1)
        : pattern;
  }

  private static List<Trial> trials(Set<String> patterns, List<LabelledUrl> examples) {
    return patterns.parallelStream()
        .map(pattern -> Trial.of(pattern, examples))
        .sorted(Comparator.comparingInt(Trial::cost))
        .toList();
  }

  private static PatternList learn(List<Trial> trials, BitSet wanted, BitSet unsettled, int count) {
    BitSet unmatched = new BitSet();
    unmatched.set(0, count);
    List<String> patterns = new ArrayList<>();
    int mistakes = 0;
    while (patterns.size() < MAX_PATTERNS && unmatched.intersects(unsettled)) {
      Trial best = best(trials, unmatched, wanted);
      if (best == null) {
        break;
      }
      patterns.add(best.pattern());
      mistakes += common(best.wrong(), unmatched);
      unmatched.andNot(best.right());
      unmatched.andNot(best.wrong());
    }
    return new PatternList(patterns, mistakes + common(unsettled, unmatched));
  }

  /** Of equals, the cheapest: the trials are in that order. */
  private static @Nullable Trial best(List<Trial> trials, BitSet unmatched, BitSet wanted) {
    BitSet open = (BitSet) wanted.clone();
    open.and(unmatched);
    for (int penalty : PENALTIES) {
      Trial best = null;
      double most = MIN_GAIN * wanted.cardinality();
      for (Trial trial : trials) {
        int gain = common(trial.right(), open) - penalty * common(trial.wrong(), unmatched);
        if (gain > most) {
          best = trial;
          most = gain;
        }
      }
      if (best != null) {
        return best;
      }
    }
    return null;
  }

  private static int common(BitSet one, BitSet other) {
    BitSet both = (BitSet) one.clone();
    both.and(other);
    return both.cardinality();
  }
}
