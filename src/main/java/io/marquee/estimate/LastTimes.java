package io.marquee.estimate;

/**
 * The latest k request times of one video, in a bare array that grows with them.
 *
 * <p>After a header comes a ring of runs, oldest first. A run is a time and how many requests were
 * made then, in one word, so an event's count does not multiply the work. A late event shifts the
 * runs that are newer than it.
 */
final class LastTimes {
  /** The sum of all times held. It may wrap around: differences from it are still exact. */
  private static final int SUM = 0;

  private static final int COUNT = 1;

  /** The place of the oldest run in the high half, and the number of runs in the low half. */
  private static final int RING = 2;

  private static final int HEADER = 3;
  private static final int RUN_BITS = 11;
  private static final long LONGEST_RUN = (1 << RUN_BITS) - 1;

  private LastTimes() {}

  static long[] empty() {
    return new long[HEADER + 3];
  }

  static long count(long[] times) {
    return times[COUNT];
  }

  static long oldest(long[] times) {
    return timeOf(times[place(times, 0)]);
  }

  /** Adds requests, keeps the latest {@code k}, and returns the array, which may be a new one. */
  static long[] add(long[] times, int k, long time, long count) {
    long wanted = Math.min(count, k);
    while (times[COUNT] + wanted > k && oldest(times) <= time) {
      dropOldest(times, times[COUNT] + wanted - k);
    }
    long[] result = times;
    for (long left = Math.min(wanted, k - times[COUNT]); left > 0; left -= LONGEST_RUN) {
      if (runs(result) == result.length - HEADER) {
        result = grown(result, k);
      }
      insert(result, time, Math.min(left, LONGEST_RUN));
    }
    return result;
  }

  static void keepLatest(long[] times, int k) {
    while (times[COUNT] > k) {
      dropOldest(times, times[COUNT] - k);
    }
  }

  /** The sum of how far each time lies above {@code floor}. */
  static double sumAbove(long[] times, long floor) {
    long newest = timeOf(times[place(times, runs(times) - 1)]);
    if (oldest(times) >= floor && newest - floor <= Long.MAX_VALUE / times[COUNT]) {
      return (double) (times[SUM] - times[COUNT] * floor);
    }
    double sum = 0;
    for (int i = runs(times) - 1; i >= 0 && timeOf(times[place(times, i)]) > floor; i--) {
      long run = times[place(times, i)];
      sum += (double) (timeOf(run) - floor) * (double) lengthOf(run);
    }
    return sum;
  }

  private static void dropOldest(long[] times, long atMost) {
    int place = place(times, 0);
    long dropped = Math.min(atMost, lengthOf(times[place]));
    times[SUM] -= dropped * timeOf(times[place]);
    times[COUNT] -= dropped;
    times[place] -= dropped;
    if (lengthOf(times[place]) == 0) {
      times[RING] = (long) (place(times, 1) - HEADER) << Integer.SIZE | (runs(times) - 1);
    }
  }

  private static void insert(long[] times, long time, long length) {
    int index = runs(times);
    for (; index > 0 && timeOf(times[place(times, index - 1)]) > time; index--) {
      times[place(times, index)] = times[place(times, index - 1)];
    }
    times[place(times, index)] = time << RUN_BITS | length;
    times[RING]++;
    times[SUM] += length * time;
    times[COUNT] += length;
  }

  private static long[] grown(long[] times, int k) {
    int runs = runs(times);
    long[] grown = new long[HEADER + Math.min(k, runs * 2)];
    grown[SUM] = times[SUM];
    grown[COUNT] = times[COUNT];
    grown[RING] = runs;
    for (int i = 0; i < runs; i++) {
      grown[HEADER + i] = times[place(times, i)];
    }
    return grown;
  }

  private static int runs(long[] times) {
    return (int) times[RING];
  }

  /** Where the run that is {@code index} after the oldest lies in the array. */
  private static int place(long[] times, int index) {
    int place = HEADER + (int) (times[RING] >>> Integer.SIZE) + index;
    return place < times.length ? place : place - (times.length - HEADER);
  }

  private static long timeOf(long run) {
    return run >>> RUN_BITS;
  }

  private static long lengthOf(long run) {
    return run & LONGEST_RUN;
  }
}
