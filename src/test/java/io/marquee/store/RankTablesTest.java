package io.marquee.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankTablesTest {
  private static final long MILLI = 1_000_000;
  private static final Query QUERY = new Query("edge", "lfu", 4);

  private final AtomicLong nanos = new AtomicLong();
  private final RankTables tables = new RankTables(Tuning.DEFAULT, 1 << 24, nanos::get);
  private final Ranker lfu = new Popularity(List.of("lfu"), Tuning.DEFAULT, 1).ranker("lfu");
  private int made;

  private static RankTable table(int size) {
    List<DemandQuestion.Top.Entry> entries = new ArrayList<>();
    Map<String, Integer> keys = Map.of("a", 9, "b", 5, "c", 5, "d", 2);
    for (String video : List.of("a", "b", "c", "d").subList(0, size)) {
      entries.add(new DemandQuestion.Top.Entry(video, keys.get(video), 0, null));
    }
    return new RankTable(entries);
  }

  @ParameterizedTest
  @CsvSource({
    "b,5,2", "c,5,3", "c,6,2", "d,10,1", "d,5,4", "a,4,3", "a,5,1", "a,1,4", "new,7,2", "new,5,4",
    "new,2,", "new,1,"
  })
  void aFreshScoreIsPlacedAmongTheOthersOldOnes(String video, double score, Integer rank) {
    assertThat(table(4).rankAt(video, score, lfu, 0)).isEqualTo(rank);
  }

  @Test
  void anUnchangedStateIsNotRankedAgain() {
    assertThat(List.of(isExact(1000, 0, 4), isExact(1000, 0, 4))).containsOnly(true);
    assertThat(made).isEqualTo(1);
  }

  @Test
  void everyChangeIsRankedUntilThatTakesTooLongAndAgainOnceTheLoadHasGone() {
    // Each takes 100 ms and earns 10 back, so 500 ms of credit pays for six.
    List<Boolean> exact = IntStream.range(0, 8).mapToObj(i -> isExact(1000 + i, 0, 4)).toList();
    assertThat(exact).containsExactly(true, true, true, true, true, true, false, false);

    nanos.addAndGet(1100 * MILLI);
    assertThat(isExact(1007, 0, 4)).isTrue();
  }

  @Test
  void howeverBusyATableServesOnlyWhileLittleHasChanged() {
    IntStream.range(0, 7).forEach(i -> isExact(995 + i, 0, 4));

    assertThat(isExact(1100, 180, 4)).isFalse();
    assertThat(isExact(1101, 180, 4)).as("over a tenth more requests").isTrue();
    assertThat(isExact(1102, 361, 4)).as("over a tenth of a period later").isTrue();
  }

  @Test
  void aTableWithRoomToSpareIsAlwaysExact() {
    assertThat(IntStream.range(0, 20).mapToObj(i -> isExact(1000 + i, 0, 3))).containsOnly(true);
  }

  @Test
  void adviceAgreesWithTheRankingAfterEachBatch() {
    Service service = new Service();
    for (int number = 0; number < 6; number++) {
      service.send(number, number + 1);
      for (String estimator : Popularity.ESTIMATORS) {
        Query query = new Query("n1", estimator, 1000);
        List<Ranking.Item> top = service.state.top(query).items();
        for (int rank = 1; rank <= top.size(); rank += 7) {
          Standing standing = service.state.standing(query, top.get(rank - 1).video());
          assertThat(standing.rank()).isEqualTo(rank);
          assertThat(standing.scores().get(estimator)).isEqualTo(top.get(rank - 1).score());
          assertThat(standing.approximate()).isFalse();
        }
      }
    }
  }

  private boolean isExact(long requests, long second, int size) {
    long at = Service.START + second * Micros.SECOND;
    Supplier<RankTable> ranking =
        () -> {
          made++;
          nanos.addAndGet(100 * MILLI);
          return table(size);
        };
    return tables.find(QUERY, new RankTables.Version(at, 0, at, requests, 4), ranking).exact();
  }
}
