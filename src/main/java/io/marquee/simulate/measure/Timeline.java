package io.marquee.simulate.measure;

import io.marquee.event.Micros;
import io.marquee.simulate.replay.Periods;

/** The scored periods, grouped into few enough points to return and to plot. */
record Timeline(Periods periods) {
  private static final int MAX_POINTS = 500;

  int scoredPeriods() {
    return periods.count() - periods.firstScored();
  }

  int periodsPerPoint() {
    return (scoredPeriods() - 1) / MAX_POINTS + 1;
  }

  int points() {
    return pointOf(periods.count() - 1) + 1;
  }

  int pointOf(int period) {
    return (period - periods.firstScored()) / periodsPerPoint();
  }

  int firstPeriod(int point) {
    return periods.firstScored() + point * periodsPerPoint();
  }

  int endPeriod(int point) {
    return Math.min(periods.count(), firstPeriod(point + 1));
  }

  /** Each point's start, in seconds since 1970. */
  long[] seconds() {
    long[] seconds = new long[points()];
    for (int point = 0; point < seconds.length; point++) {
      seconds[point] = periods.start(firstPeriod(point)) / Micros.SECOND;
    }
    return seconds;
  }
}
