package io.marquee.forecast.auto;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Layout;
import io.marquee.estimate.Order;
import io.marquee.estimate.PeriodCounts;
import io.marquee.input.Spec;
import java.util.ArrayList;
import java.util.List;

/**
 * The forecaster that needs no tuning. A video's expected requests are its scope's {@link Volume}
 * times the video's share, which a {@link Mixture} blends from the plain guesses of a {@link
 * FeatureExtractor}. Each period's forecasts become a {@link TrainingWindow}, to learn from once
 * the period has closed.
 *
 * <p>This holds only the places of its columns. The rows are in a {@link Demand} and what has been
 * learnt is in a {@link Training}, so it works on a capture as it does on the live state.
 */
public final class AutoModel {
  /** Half-lives of half a period, 8 periods and 128: the candidates are the leaders by these. */
  private static final int[] SHORTLISTED_SCALES = {1, 3, 5};

  private final long periodMicros;
  private final ModelInputs.Parts parts;
  private final int partitions;
  private final Signals ofVideos;
  private final Signals ofTotals;
  private final Volume volume;
  private final List<Order> shortlists = new ArrayList<>();

  /**
   * Reserves its columns.
   *
   * @param counts of each video, whose length the totals' counts are given too
   * @param partitions among which the videos are spread
   */
  public AutoModel(Spec spec, Layout videos, Layout totals, PeriodCounts counts, int partitions) {
    this.periodMicros = counts.periodMicros();
    this.parts = ModelInputs.Parts.of(spec);
    this.partitions = partitions;
    this.ofVideos = Signals.reserve(videos, periodMicros, counts);
    this.ofTotals =
        Signals.reserve(
            totals,
            periodMicros,
            totals.track("periods", new PeriodCounts(totals, periodMicros, counts.periodsHeld())));
    this.volume = new Volume(totals, periodMicros);
    for (int scale : SHORTLISTED_SCALES) {
      shortlists.add(ofVideos.history().orderAt(scale));
    }
    if (parts.rhythm()) {
      shortlists.add(ofVideos.rhythm());
    }
  }

  public long periodMicros() {
    return periodMicros;
  }

  public WindowForecast forecast(Demand demand, Weights weights, long at, long horizon) {
    return new WindowForecast(
        inputsFrom(demand), weights.nearest(horizon, periodMicros), at, horizon);
  }

  /** The likely range of the requests, when {@code expected} are forecast. */
  public Dispersion.Range rangeAround(double expected, Weights weights, long horizon) {
    return weights.nearest(horizon, periodMicros).dispersion().around(expected);
  }

  ModelInputs inputsFrom(Demand demand) {
    return new ModelInputs(
        demand, periodMicros, ofVideos, ofTotals, volume, shortlists, parts, partitions);
  }
}
