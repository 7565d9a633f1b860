package io.marquee.simulate;

import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.simulate.trace.Traffic;
import io.marquee.simulate.trace.TrafficSource;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Keeps the traffic that was loaded last, so that runs in a row on one source share one read. */
final class LastTraffic {
  private @Nullable TrafficSource source;
  private @Nullable Traffic traffic;

  Traffic load(TrafficSource wanted, MemoryBudget memory, Progress progress) throws IOException {
    if (traffic == null || !wanted.equals(source)) {
      traffic = null; // Two traces need not fit in memory together.
      traffic = wanted.load(memory, progress);
      source = wanted;
    }
    return traffic;
  }
}
