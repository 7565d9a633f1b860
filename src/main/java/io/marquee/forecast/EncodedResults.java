package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.forecast.scoreboard.PeriodResult;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A partition's results by the start of their period, as they travel between replicas. They are
 * encoded only if they do travel: within one process, the merge takes them as they are.
 */
final class EncodedResults extends AbstractMap<Long, byte[]> {
  private final Map<Long, PeriodResult> results;
  private final Set<Long> known;

  /** The periods that are {@code known} to the asker are left empty. */
  EncodedResults(Map<Long, PeriodResult> results, Set<Long> known) {
    this.results = results;
    this.known = known;
  }

  static PeriodResult resultIn(Map<Long, byte[]> periods, long start) {
    return periods instanceof EncodedResults local
        ? Objects.requireNonNull(local.results.get(start))
        : PeriodResult.read(Input.of(Objects.requireNonNull(periods.get(start))), true);
  }

  @Override
  public Set<Long> keySet() {
    return Collections.unmodifiableSet(results.keySet());
  }

  @Override
  public Set<Map.Entry<Long, byte[]>> entrySet() {
    Map<Long, byte[]> encoded = new LinkedHashMap<>();
    results.forEach(
        (start, result) ->
            encoded.put(
                start,
                known.contains(start)
                    ? new byte[0]
                    : Output.bytesOf(out -> result.write(out, true))));
    return encoded.entrySet();
  }
}
