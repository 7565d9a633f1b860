package io.marquee.assess.infer;

import io.marquee.ingest.text.Bytes;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the part of a URL that counts up. It marks segments, and it shows a switch of rendition:
 * the count goes on under another URL. Whatever changes at a switch is not the title.
 */
final class SegmentCounters {
  /**
   * Two URLs that differ only in one number.
   *
   * @param numbersAfter how many numbers follow it in the URL
   */
  private record Step(boolean inQuery, int numbersAfter, long size, long reached) {}

  private static final Pattern NUMBER = Pattern.compile("\\d++");
  private static final int MAX_DIGITS = 18;

  /** Tracks, and viewers who share an address, interleave their requests. */
  private static final int LOOK_BACK = 32;

  private static final int SWITCH_DISTANCE = 8;

  /** Segments that are named by their time differ a little in length. */
  private static final double STEP_TOLERANCE = 0.25;

  private final Set<SampledRequest> counted = new HashSet<>();
  private final Map<SampledRequest, SampledRequest> switchedTo = new HashMap<>();

  SegmentCounters(List<List<SampledRequest>> sittings) {
    for (List<SampledRequest> sitting : sittings) {
      follow(sitting.stream().filter(fetch -> !fetch.isPlaylist).toList());
    }
  }

  /** Whether the request goes on from an earlier one of its sitting. */
  boolean isCounted(SampledRequest fetch) {
    return counted.contains(fetch);
  }

  /** The request at which the count went on in another rendition, or null. */
  @Nullable SampledRequest switchAfter(SampledRequest fetch) {
    return switchedTo.get(fetch);
  }

  private void follow(List<SampledRequest> media) {
    Step[] steps = new Step[media.size()];
    BitSet continued = new BitSet();
    for (int i = 1; i < media.size(); i++) {
      for (int j = i - 1; j >= Math.max(0, i - LOOK_BACK) && steps[i] == null; j--) {
        Step step = between(media.get(j), media.get(i));
        if (step != null) {
          steps[i] = step;
          continued.set(j);
          if (step.size() == 1 || (steps[j] != null && isEven(steps[j], step.size()))) {
            counted.add(media.get(i));
          }
        }
      }
    }
    for (int i = 1; i < media.size(); i++) {
      if (!counted.contains(media.get(i)) && !media.get(i).afterOmission) {
        noteSwitch(media, steps, continued, i);
      }
    }
  }

  /** Of the counts that broke off just short of this request's, the one most like it went on. */
  private void noteSwitch(List<SampledRequest> media, Step[] steps, BitSet continued, int i) {
    SampledRequest fetch = media.get(i);
    IntStream.range(Math.max(0, i - SWITCH_DISTANCE), i)
        .filter(j -> steps[j] != null && counted.contains(media.get(j)) && !continued.get(j))
        .filter(j -> media.get(j).shape.equals(fetch.shape))
        .filter(j -> isEven(steps[j], numberAt(fetch, steps[j]) - steps[j].reached()))
        .mapToObj(media::get)
        .max(Comparator.comparingInt(before -> commonStart(before.target, fetch.target)))
        .ifPresent(
            before -> {
              switchedTo.put(before, fetch);
              counted.add(fetch);
            });
  }

  private static int commonStart(String one, String other) {
    int length = 0;
    while (length < Math.min(one.length(), other.length())
        && one.charAt(length) == other.charAt(length)) {
      length++;
    }
    return length;
  }

  private static boolean isEven(Step before, long size) {
    return Math.abs(size - before.size()) <= STEP_TOLERANCE * (double) before.size();
  }

  private static long numberAt(SampledRequest fetch, Step step) {
    List<MatchResult> numbers =
        NUMBER.matcher(step.inQuery() ? fetch.target : fetch.path).results().toList();
    int index = numbers.size() - 1 - step.numbersAfter();
    String digits = index < 0 ? "" : numbers.get(index).group();
    return digits.isEmpty() || digits.length() > MAX_DIGITS ? -1 : Long.parseLong(digits);
  }

  private static @Nullable Step between(SampledRequest earlier, SampledRequest later) {
    boolean inQuery = earlier.path.equals(later.path);
    String one = inQuery ? earlier.target : earlier.path;
    String other = inQuery ? later.target : later.path;
    int start = commonStart(one, other);
    while (start > 0 && Bytes.isDigit(one.charAt(start - 1))) {
      start--;
    }
    int oneEnd = digitsEnd(one, start);
    int otherEnd = digitsEnd(other, start);
    if (Math.min(oneEnd, otherEnd) == start
        || Math.max(oneEnd, otherEnd) - start > MAX_DIGITS
        || !one.substring(oneEnd).equals(other.substring(otherEnd))) {
      return null;
    }
    long reached = Long.parseLong(other, start, otherEnd, 10);
    long size = reached - Long.parseLong(one, start, oneEnd, 10);
    int after = (int) NUMBER.matcher(other).region(otherEnd, other.length()).results().count();
    return size > 0 ? new Step(inQuery, after, size, reached) : null;
  }

  private static int digitsEnd(String text, int start) {
    int end = start;
    while (end < text.length() && Bytes.isDigit(text.charAt(end))) {
      end++;
    }
    return end;
  }
}
