package io.marquee.edge;

import java.util.Locale;

/**
 * What guidance did for one kind of real cache, after the warm-up. Bytes are counted at the origin.
 *
 * @param plainHeldBytes what a cache without guidance held, on average
 * @param agentSaving what the agents themselves claim
 */
record TrialResult(
    String cache,
    long plainBytes,
    long guidedBytes,
    double plainHeldBytes,
    double guidedHeldBytes,
    double touchesAMiss,
    double agentSaving,
    double agentWritesSaving,
    double matchedShare) {

  double saving() {
    return 1 - (double) guidedBytes / plainBytes;
  }

  String describe(double simulatedSaving) {
    return String.format(
        Locale.ROOT,
        "%s: the origin sent %.1f MB without guidance and %.1f MB with it: %.2f%% saved. The agents say"
            + " %.2f%%, and the simulator %.2f%%. Each cache held %.2f MB and %.2f MB. %.2f touches a"
            + " miss; the agents foresaw %.1f%% of hits and misses,"
            + " and say that %.1f%% less was written.",
        cache,
        plainBytes / 1e6,
        guidedBytes / 1e6,
        100 * saving(),
        100 * agentSaving,
        100 * simulatedSaving,
        plainHeldBytes / 1e6,
        guidedHeldBytes / 1e6,
        touchesAMiss,
        100 * matchedShare,
        100 * agentWritesSaving);
  }
}
