package io.marquee.estimate;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Bounds the entries on a shard's boards, by dropping those read longest ago. Thread-safe. */
final class BoardBudget {
  private final Map<Leaderboards, Integer> entries = new LinkedHashMap<>();
  private long allEntries;

  /** Notes that a scope's boards have just been read. Those are never the ones dropped. */
  synchronized void noteRead(Leaderboards boards, long allowance) {
    release(boards);
    int held = boards.entries();
    allEntries += held;
    Iterator<Map.Entry<Leaderboards, Integer>> stalest = entries.entrySet().iterator();
    while (allEntries > allowance && stalest.hasNext()) {
      Map.Entry<Leaderboards, Integer> dropped = stalest.next();
      dropped.getKey().drop();
      allEntries -= dropped.getValue();
      stalest.remove();
    }
    entries.put(boards, held);
  }

  synchronized void replace(Leaderboards before, Leaderboards after) {
    release(before);
    if (after.entries() > 0) {
      noteRead(after, Long.MAX_VALUE);
    }
  }

  private void release(Leaderboards boards) {
    Integer held = entries.remove(boards);
    allEntries -= held == null ? 0 : held;
  }
}
