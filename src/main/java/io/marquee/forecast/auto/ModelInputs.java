package io.marquee.forecast.auto;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Order;
import io.marquee.estimate.Row;
import io.marquee.input.Spec;
import java.util.List;

/** Everything that {@code auto} reads: the rows, and how to read those of videos and of totals. */
record ModelInputs(
    Demand demand,
    long periodMicros,
    Signals ofVideos,
    Signals ofTotals,
    Volume volume,
    List<Order> shortlists,
    Parts parts,
    int partitions) {

  /** The parts that a simulation can switch off, to see what each contributes. */
  record Parts(boolean learning, boolean pooling, boolean taste, boolean rhythm) {
    static Parts of(Spec spec) {
      return new Parts(
          spec.isOn("learning"), spec.isOn("pooling"), spec.isOn("taste"), spec.isOn("rhythm"));
    }
  }

  /** Whether a scope's forecast draws on the fleet's. A lone node is the fleet. */
  boolean pools(int scope) {
    return scope != Demand.FLEET && parts.pooling() && demand.nodeCount() > 1;
  }

  /** The partitions of a cluster together learn from as many examples as one engine does. */
  int shareOf(int ranks) {
    return (ranks - 1) / partitions + 1;
  }

  long requestsIn(int scope, int video, long period) {
    Row row = demand.row(scope, video);
    return row == null ? 0 : ofVideos.counts().requestsIn(row, period);
  }

  long totalIn(int scope, long period) {
    return ofTotals.counts().requestsIn(demand.total(scope), period);
  }
}
