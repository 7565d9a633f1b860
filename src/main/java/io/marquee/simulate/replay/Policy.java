package io.marquee.simulate.replay;

import io.marquee.job.Progress;
import java.util.List;

/** One policy in one mode, its options checked. It keeps no state between replays. */
public interface Policy {
  /** Replays the whole trace, and gives a ledger for each capacity, in their order. */
  List<Ledger> replay(Stage stage, List<Capacity> capacities, Progress progress);

  /** Whether capacities share most of the work, and so are best replayed in one call. */
  boolean sharesWork();

  /** About how much heap a replay of so many capacities takes, apart from its ledgers. */
  double heapBytes(Stage stage, int capacities);
}
