package io.marquee.simulate.trace;

import io.marquee.report.Report;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A trace, and what its source knows about it.
 *
 * @param truth the model that made it; null for real traffic
 * @param warnings what the user should know, such as rows that were skipped
 * @param origin how the model was derived, if from data
 */
public record Traffic(
    Trace trace, @Nullable TrueRates truth, List<String> warnings, @Nullable Origin origin) {

  /** An account of a fitted model, as JSON-able details and as a section of the report. */
  public record Origin(Object details, Report report) {}

  public static Traffic real(Trace trace, List<String> warnings) {
    return new Traffic(trace, null, warnings, null);
  }

  public static Traffic synthetic(Trace trace, TrueRates truth) {
    return new Traffic(trace, truth, List.of(), null);
  }
}
