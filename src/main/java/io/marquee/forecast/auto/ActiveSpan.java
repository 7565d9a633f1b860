package io.marquee.forecast.auto;

import io.marquee.estimate.Layout;
import io.marquee.estimate.Row;
import io.marquee.estimate.Tracker;
import io.marquee.event.Micros;

/**
 * A scope's traffic since it was last silent for days. The silence between an old backfill and live
 * traffic says nothing about how busy a day is.
 */
final class ActiveSpan implements Tracker {
  private final long longestSilence;
  private final int startColumn;
  private final int requestsColumn;

  ActiveSpan(Layout layout, long period) {
    this.longestSilence = 2 * Math.max(Micros.DAY, period);
    this.startColumn = layout.reserveWords(1);
    this.requestsColumn = layout.reserveWords(1);
  }

  @Override
  public void observe(Row row, long time, long count) {
    if (row.requests() == 0 || time - row.lastTime() > longestSilence) {
      row.setLong(startColumn, time);
      row.setDouble(requestsColumn, (double) count);
    } else if (start(row) - time <= longestSilence) {
      row.setLong(startColumn, Math.min(start(row), time));
      row.setDouble(requestsColumn, requests(row) + (double) count);
    }
  }

  long start(Row row) {
    return row.getLong(startColumn);
  }

  double requests(Row row) {
    return row.getDouble(requestsColumn);
  }
}
