package io.marquee.forecast;

import static io.marquee.testing.RankingAssertions.assertSameOrder;
import static io.marquee.testing.RankingAssertions.assertSameUpToRounding;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Event;
import io.marquee.event.Micros;
import io.marquee.testing.NaiveRanking;
import io.marquee.testing.Slow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class EstimatorPropertiesTest {
  private static final long PERIOD = 30 * Micros.MINUTE;

  /** What each estimator promises, and the naive model it must equal. */
  enum Model {
    LFU("lfu", true, true, NaiveRanking::lfu),
    LRU("lru", true, true, NaiveRanking::lru),
    MIPD_1("mipd:k=1", true, true, naive -> naive.mipd(1, false)),
    MIPD_7("mipd:k=7", true, true, naive -> naive.mipd(7, false)),
    MIPD_PAPER("mipd:k=5,padding=oldest", true, true, naive -> naive.mipd(5, true)),
    LRFU("lrfu:half-life=1d", true, false, naive -> naive.lrfu(86_400)),
    LRFU_SHORT("lrfu:half-life=10m", true, false, naive -> naive.lrfu(600)),
    EWMA("ewma:p=0.3", false, false, naive -> naive.ewma(0.3, true)),
    EWMA_PAPER("ewma:aging=off", false, false, naive -> naive.ewma(0.1, false)),
    BASIC("basic", true, true, naive -> naive.basic(PERIOD)),
    DES("des", true, false, naive -> naive.des(PERIOD, 0.99, 7)),
    DES_SLOW("des:alpha=0.3,window=4", true, false, naive -> naive.des(PERIOD, 0.3, 4));

    final String spec;
    final boolean anyArrivalOrder;
    final boolean integerArithmetic;
    final Function<NaiveRanking, List<NaiveRanking.Entry>> naive;

    Model(
        String spec,
        boolean anyArrivalOrder,
        boolean integerArithmetic,
        Function<NaiveRanking, List<NaiveRanking.Entry>> naive) {
      this.spec = spec;
      this.anyArrivalOrder = anyArrivalOrder;
      this.integerArithmetic = integerArithmetic;
      this.naive = naive;
    }
  }

  /** Reading between batches is what exercises the incremental upkeep of rankings. */
  @Property(tries = 150, seed = "1")
  @Slow
  void everyReadEqualsTheNaiveModel(
      @ForAll Model model,
      @ForAll long seed,
      @ForAll boolean shuffled,
      @ForAll @IntRange(min = 1, max = 5) int shards) {
    Random random = new Random(seed);
    List<Event> events = traffic(random, 3000);
    if (shuffled && model.anyArrivalOrder) {
      Collections.shuffle(events, random);
    }
    Engine engine = new Engine(model.spec, shards);
    for (int sent = 0; sent < events.size(); ) {
      int end = Math.min(events.size(), sent + 1 + random.nextInt(300));
      engine.record(events.subList(sent, end));
      sent = end;
      String node = random.nextBoolean() ? null : "n0";
      int c = 1 + random.nextInt(40);
      long at = engine.popularity.clock() + (random.nextInt(4) == 0 ? gap(random) : 0);
      var expected = model.naive.apply(new NaiveRanking(events.subList(0, sent), node, at));
      if (model.integerArithmetic) {
        assertSameOrder(engine.top(node, c, at), expected, c);
      } else {
        assertSameUpToRounding(engine.top(node, c, at), expected, c);
      }
    }
  }

  @Property(tries = 40, seed = "2")
  void arrivalOrderAndShardsChangeNoPlace(@ForAll Model model, @ForAll long seed) {
    Random random = new Random(seed);
    // Long enough for the shards to be filled in parallel.
    List<Event> events = traffic(random, 5000);
    long at = events.get(events.size() - 1).time();
    Engine inOrder = new Engine(model.spec, 1).record(events);
    if (model.anyArrivalOrder) {
      Collections.shuffle(events, random);
    }
    Engine sharded = new Engine(model.spec, 4).record(events);
    assertThat(sharded.top("n1", 500, at).stream().map(item -> item.video()))
        .containsExactlyElementsOf(
            inOrder.top("n1", 500, at).stream().map(item -> item.video()).toList());
  }

  /** Skewed demand whose favourites change, with equal times, counts and long silences. */
  private static List<Event> traffic(Random random, int length) {
    List<Event> events = new ArrayList<>();
    long time = Engine.START;
    for (int i = 0; i < length; i++) {
      time += random.nextInt(400) == 0 ? gap(random) : random.nextInt(4) * 5 * Micros.SECOND;
      int video = i / 500 * 20 + (int) Math.pow(400, random.nextDouble());
      long count = random.nextInt(10) == 0 ? 1 + random.nextInt(12) : 1;
      events.add(new Event(time, "v" + video, "n" + random.nextInt(3), count));
    }
    return events;
  }

  /** From a second to six weeks. */
  private static long gap(Random random) {
    return (long) Math.pow(42 * 86_400, random.nextDouble()) * Micros.SECOND;
  }
}
