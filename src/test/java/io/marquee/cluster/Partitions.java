package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.cluster.log.LogMessage;
import io.marquee.cluster.partition.MapStore;
import io.marquee.cluster.partition.Partition;
import io.marquee.forecast.Portion;
import io.marquee.forecast.Tuning;
import io.marquee.store.Blueprint;
import io.marquee.store.Change;
import io.marquee.store.Fanout;
import io.marquee.store.MergeCache;
import io.marquee.store.MergedRankings;
import io.marquee.store.Question;
import io.marquee.store.Rankings;
import io.marquee.store.StateLimits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A cluster's partitions in one process, with no Kafka between the partitioner and them. */
public final class Partitions implements Fanout {
  public static final Blueprint BLUEPRINT =
      new Blueprint(
          Tuning.DEFAULT,
          1,
          200,
          StateLimits.NONE,
          1 << 26,
          Duration.ofMinutes(10),
          100_000,
          10_000,
          Duration.ofDays(1));

  final List<Partition> all = new ArrayList<>();
  final ChangePartitioner partitioner;
  public final Rankings rankings;

  public Partitions(int count) {
    IntStream.range(0, count).forEach(number -> all.add(empty(count)));
    partitioner = new ChangePartitioner(count, BLUEPRINT);
    rankings = new MergedRankings(this, new MergeCache(BLUEPRINT));
  }

  static Blueprint limitedTo(long stateBytes, long catalogueBytes) {
    Duration day = Duration.ofDays(1);
    StateLimits limits = new StateLimits(10, 1_000_000, stateBytes);
    return new Blueprint(Tuning.DEFAULT, 1, 200, limits, catalogueBytes, day, 1000, 1000, day);
  }

  public static Partition empty(int of) {
    return MapStore.partitionOf(BLUEPRINT.newIntake(new Portion(of)));
  }

  public static Change changeIn(LogMessage.Addressed record) {
    return ((LogMessage.Share) LogMessage.read(record.bytes())).change();
  }

  public void deliver(Iterable<LogMessage.Addressed> records) {
    for (LogMessage.Addressed record : records) {
      assertThat(record.bytes().length).isLessThan(1_000_000);
      Change change = changeIn(record);
      if (!all.get(record.partition()).isRetry(change)) {
        all.get(record.partition()).apply(change);
      }
    }
  }

  @Override
  public int partitions() {
    return all.size();
  }

  @Override
  public int homeOf(String video) {
    return partitioner.homeOf(video);
  }

  @Override
  public <A> List<A> ask(Map<Integer, Question<A>> questions) {
    return questions.entrySet().stream()
        .map(each -> each.getValue().answer(all.get(each.getKey())))
        .toList();
  }

  @Override
  public void fallShort(String why) {
    throw new AssertionError(why);
  }
}
