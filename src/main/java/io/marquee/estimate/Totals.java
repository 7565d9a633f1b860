package io.marquee.estimate;

/** For each scope, one row that sees all its requests, whatever the video. */
final class Totals {
  private final Layout layout;

  /** The fleet's, and then each node's. */
  private RowTable rows;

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
  }

  Row of(int scope) {
    return new Row(layout, rows.get(scope + 1));
  }

  void set(int scope, Row total) {
    writable().replace(scope + 1, total.words());
  }

  /** Returns the node's requests before these. */
  long add(int node, long time, long count) {
    observe(Demand.FLEET, time, count);
    return observe(node, time, count);
  }

  long memoryBytes() {
    return rows.size() * Row.bytesOf(rows.get(0));
  }

  private long observe(int scope, long time, long count) {
    long[] words = writable().getForUpdate(scope + 1);
    Row total = new Row(layout, words);
    long before = total.requests();
    total.observe(time, count);
    if (total.words() != words) {
      set(scope, total);
    }
    return before;
  }

  private RowTable writable() {
    if (rows.isCaptured()) {
      rows = rows.successor();
    }
    return rows;
  }
}
