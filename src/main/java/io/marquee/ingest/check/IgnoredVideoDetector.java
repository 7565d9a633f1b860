package io.marquee.ingest.check;

import java.util.Optional;

/** Looks for {@link Symptom#VIDEO_IGNORED}. Pictures, pages and failed requests are no evidence. */
final class IgnoredVideoDetector {
  private static final int LEAST_ROWS = 200;

  /** Earlier rows weigh as this many at most, so that later ones soon outweigh them. */
  private static final int REMEMBERED_ROWS = 2000;

  private double accepted;
  private double unrecognised;

  void add(long acceptedRows, long unrecognisedRows) {
    double kept = Math.min(1, REMEMBERED_ROWS / (accepted + unrecognised));
    accepted = accepted * kept + (double) acceptedRows;
    unrecognised = unrecognised * kept + (double) unrecognisedRows;
  }

  Optional<MappingWarning> warning() {
    return unrecognised < LEAST_ROWS || unrecognised <= accepted
        ? Optional.empty()
        : Optional.of(
            Symptom.VIDEO_IGNORED.warning(
                "%.0f%% of recent requests that look like video are for no known kind of file",
                100 * unrecognised / (accepted + unrecognised)));
  }
}
