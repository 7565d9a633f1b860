package io.marquee.estimate;

import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * For each scope, one row that sees all its requests, whatever the video.
 *
 * <p>Logs give whole seconds, so most events come at the time of their scope's last. Such a run is
 * added in lots, each no larger than the run so far. A sum then passes at most one power of two in
 * a step, so it is rounded just as it would be one event at a time, and no cut between batches
 * shows.
 */
final class Totals {
  /** Below this a double holds every whole number, with room to spare. */
  private static final long EXACT_SUMS = 1L << 50;

  private final Layout layout;

  /** The fleet's, and then each node's. */
  private RowTable rows;

  /** By scope, as the rows are: the requests of its run that its row has, and those yet to add. */
  private long[] added = {};

  private long[] waiting = {};

  Totals(Layout layout, Captures captures) {
    this(layout, new RowTable(captures));
    addScope();
  }

  private Totals(Layout layout, RowTable rows) {
    this.layout = layout;
    this.rows = rows;
  }

  Totals capture() {
    return new Totals(layout, rows);
  }

  Layout layout() {
    return layout;
  }

  int nodeCount() {
    return rows.size() - 1;
  }

  void addScope() {
    writable().add(rows.size(), new long[layout.words()]);
    added = LongArrays.grow(added, rows.size());
    waiting = LongArrays.grow(waiting, rows.size());
  }

  Row of(int scope) {
    return new Row(layout, rows.get(scope + 1));
  }

  void set(int scope, Row total) {
    writable().replace(scope + 1, total.words());
  }

  /**
   * Returns the node's requests before these. Both its row and the fleet's must then be settled.
   */
  long add(int node, long time, long count) {
    addTo(Demand.FLEET, time, count);
    return addTo(node, time, count);
  }

  /** Adds whatever is waiting to a scope's row. */
  void settle(int scope) {
    if (waiting[scope + 1] > 0) {
      observe(scope, of(scope).lastTime(), waiting[scope + 1]);
      added[scope + 1] += waiting[scope + 1];
      waiting[scope + 1] = 0;
    }
  }

  long memoryBytes() {
    return rows.size() * Row.bytesOf(rows.get(0));
  }

  private long addTo(int scope, long time, long count) {
    Row total = of(scope);
    long before = total.requests() + waiting[scope + 1];
    if (time == total.lastTime()
        && count <= added[scope + 1] - waiting[scope + 1]
        && before < EXACT_SUMS) {
      waiting[scope + 1] += count;
      return before;
    }
    settle(scope);
    total = of(scope);
    long run = time == total.lastTime() ? added[scope + 1] : 0;
    // A late request starts no run, and nor does one at a row that may yet grow a part.
    added[scope + 1] = time < total.lastTime() || before < Row.BUSY_REQUESTS ? 0 : run + count;
    observe(scope, time, count);
    return before;
  }

  private void observe(int scope, long time, long count) {
    long[] words = writable().getForUpdate(scope + 1);
    Row total = new Row(layout, words);
    total.observe(time, count);
    if (total.words() != words) {
      set(scope, total);
    }
  }

  private RowTable writable() {
    if (rows.isCaptured()) {
      rows = rows.successor();
    }
    return rows;
  }
}
