package io.marquee.simulate.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.input.Spec;
import io.marquee.simulate.Simulator;
import io.marquee.simulate.replay.Edges;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.ScoreSource;
import io.marquee.simulate.replay.Scores;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The caches against naive models, on seeded traces with and without sizes. */
class CacheModelTest {
  private static final int KEYS = 40;
  private static final int SEEDS = 60;

  private record Case(int[] keys, long capacity, long[] weights) {
    static Case of(int seed) {
      Random random = new Random(seed);
      int[] keys =
          IntStream.range(0, 1_500).map(i -> random.nextInt(1 + random.nextInt(KEYS))).toArray();
      long[] weights = random.longs(KEYS, 1, seed % 2 == 0 ? 2 : 12).toArray();
      return new Case(keys, 1 + random.nextInt(30), weights);
    }

    CacheSpace space() {
      return new CacheSpace(KEYS, capacity, weights);
    }

    boolean overflows(List<Integer> held, int key) {
      return held.stream().mapToLong(each -> weights[each]).sum() + weights[key] > capacity;
    }
  }

  @Test
  void lruAndFifoMatchAList() {
    check(QueueCache::lru, test -> queue(test, true));
    check(QueueCache::fifo, test -> queue(test, false));
    check(space -> new AdmitOnNth(space, 1), test -> queue(test, true));
  }

  @Test
  void stampsMatchTheQueueInHitsAndInFills() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Case test = Case.of(seed);
      CacheSpace stamped = new CacheSpace(KEYS, test.capacity());
      CacheSpace queued = new CacheSpace(KEYS, test.capacity());
      Cache stamps = new TimestampLru(stamped);
      Cache queue = QueueCache.lru(queued);
      assertThat(
              IntStream.of(test.keys())
                  .filter(key -> stamps.request(key, 0) != queue.request(key, 0)))
          .isEmpty();
      assertThat(stamped.takeStored()).isEqualTo(queued.takeStored());
      assertThat(stamped.takeCleared()).isEqualTo(queued.takeCleared());
    }
  }

  @Test
  void sieveMatchesAListWithAHand() {
    check(Sieve::new, CacheModelTest::sieve);
  }

  @Test
  void admissionWaitsForTheNthMissEachTime() {
    Cache cache = new AdmitOnNth(new CacheSpace(2, 1), 2);
    assertThat(IntStream.of(0, 0, 0, 1, 0, 1, 0, 0, 0).mapToObj(key -> cache.request(key, 0)))
        .containsExactly(false, false, true, false, true, false, false, false, true);
  }

  @Test
  void noCacheIsEverOverCapacityOrHitsWhatItDidNotStore() {
    for (Function<CacheSpace, Cache> maker :
        List.<Function<CacheSpace, Cache>>of(S3Fifo::new, Arc::new, WindowTinyLfu::new)) {
      for (int seed = 0; seed < SEEDS; seed++) {
        Case test = Case.of(seed);
        CacheSpace space = test.space();
        Cache cache = maker.apply(space);
        Set<Integer> stored = new HashSet<>();
        for (int key : test.keys()) {
          if (cache.request(key, 0)) {
            assertThat(stored.contains(key)).isTrue();
          } else if (space.takeStored() == 1) {
            stored.add(key);
          }
          assertThat(space.free()).isBetween(0L, test.capacity());
        }
      }
    }
  }

  @Test
  void capacitiesBeyondTheRangeOfAnIntAreKept() {
    for (Function<CacheSpace, Cache> maker :
        List.<Function<CacheSpace, Cache>>of(
            QueueCache::lru, S3Fifo::new, Arc::new, WindowTinyLfu::new)) {
      CacheSpace space = new CacheSpace(3, 2_500_000_000_000L, 1L << 40, 1L << 40, 1L << 40);
      Cache cache = maker.apply(space);
      assertThat(IntStream.of(0, 1, 0, 1, 2).filter(key -> cache.request(key, 0)).count())
          .isEqualTo(2);
      assertThat(space.takeCleared()).isEqualTo(1L << 40);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lfu", "lrfu:half-life=20s", "mipd:k=3", "basic", "exp-window:b=5000", "ewma"})
  void aScoredCacheMatchesScoringEverythingAtEveryMiss(String spec) {
    for (int seed = 0; seed < 10; seed++) {
      List<Event> events = new ArrayList<>();
      for (int key : Case.of(seed).keys()) {
        events.add(new Event(events.size() * 1_000_000L, "v" + key, "n", 1));
      }
      Trace trace = Simulator.trace(events);
      Stage stage = new Stage(trace, Edges.merged(trace), new Periods(trace, 60_000_000, 0), null);
      Scores scores = ScoreSource.parse(new Spec(spec), 0).start().apply(stage);
      // Drifting scores are exact only while the cache is small enough to re-score at every miss.
      int capacity = scores.drifts() ? 4 : 12;
      Cache cache = new ScoredCache(new CacheSpace(KEYS, capacity), trace, scores, 0);
      List<Integer> byRecency = new ArrayList<>();
      for (int row = 0; row < trace.rows(); row++) {
        long now = trace.time(row);
        scores.observe(row);
        boolean hit = byRecency.remove((Integer) trace.video(row));
        byRecency.add(trace.video(row));
        if (byRecency.size() > capacity) {
          byRecency.remove(
              byRecency.stream()
                  .min(Comparator.comparingDouble(key -> scores.of(0, key, now)))
                  .orElseThrow());
        }
        assertThat(cache.request(trace.video(row), row)).isEqualTo(hit);
      }
    }
  }

  private static void check(Function<CacheSpace, Cache> real, Function<Case, IntPredicate> naive) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Case test = Case.of(seed);
      Cache cache = real.apply(test.space());
      IntPredicate model = naive.apply(test);
      assertThat(IntStream.of(test.keys()).filter(key -> cache.request(key, 0) != model.test(key)))
          .as("seed %d", seed)
          .isEmpty();
    }
  }

  private static IntPredicate queue(Case test, boolean hitsRefresh) {
    List<Integer> held = new ArrayList<>();
    return key -> {
      boolean hit = held.contains(key);
      if (hit && hitsRefresh) {
        held.add(held.remove(held.indexOf(key)));
      } else if (!hit && test.weights()[key] <= test.capacity()) {
        while (test.overflows(held, key)) {
          held.remove(0);
        }
        held.add(key);
      }
      return hit;
    };
  }

  private static IntPredicate sieve(Case test) {
    List<Integer> held = new ArrayList<>();
    Set<Integer> visited = new HashSet<>();
    int[] hand = {0};
    return key -> {
      if (held.contains(key)) {
        visited.add(key);
        return true;
      }
      if (test.weights()[key] <= test.capacity()) {
        while (test.overflows(held, key)) {
          if (visited.remove(held.get(hand[0]))) {
            hand[0]++;
          } else {
            held.remove(hand[0]);
          }
          hand[0] = hand[0] < held.size() ? hand[0] : 0;
        }
        held.add(key);
      }
      return false;
    };
  }
}
