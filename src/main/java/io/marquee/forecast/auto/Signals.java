package io.marquee.forecast.auto;

import io.marquee.estimate.Layout;
import io.marquee.estimate.PeriodCounts;

/** What {@code auto} keeps in each row of one layout. */
record Signals(History history, Rhythm rhythm, PeriodCounts counts) {
  static Signals reserve(Layout layout, long period, PeriodCounts counts) {
    return new Signals(
        layout.track("history", new History(layout, period)),
        layout.track("rhythm", new Rhythm(layout)),
        counts);
  }
}
