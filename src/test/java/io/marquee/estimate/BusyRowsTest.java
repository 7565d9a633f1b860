package io.marquee.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusyRowsTest {
  private static final int REQUESTS = 60_000;

  /** Busy rows have keys from zero to {@code most}. It counts the rows that it is asked about. */
  private static final class Counting implements Order {
    private final int most;
    private int asked;

    Counting(int most) {
      this.most = most;
    }

    @Override
    public double key(Row row, Moment moment) {
      asked++;
      return row.requests() < Row.BUSY_REQUESTS ? 0 : row.requests() % (most + 1);
    }

    @Override
    public boolean isZeroUnlessBusy() {
      return true;
    }
  }

  @ParameterizedTest
  @CsvSource({"5, rising, false", "0, rising, false", "0, shuffled, true", "0, equal, true"})
  void ranksAsAScanWouldAndScansOnlyIfOldRowsMayLead(int most, String times, boolean scans) {
    Demand demand = new Demand(new Layout(), new Layout(), 1);
    Random random = new Random(most);
    for (int i = 1; i <= REQUESTS; i++) {
      long time =
          times.equals("rising") ? i : times.equals("equal") ? 1 : 1 + random.nextInt(REQUESTS);
      String video = i % 4 == 0 ? "hit" + random.nextInt(300) : "rare" + i;
      demand.record(demand.internNode("n" + i % 3), demand.videos().intern(video), time, 1);
      if (i == REQUESTS / 2) {
        demand.forget(Coldest.of(demand, 1000));
      }
    }
    Moment now = demand.at(REQUESTS);
    Counting order = new Counting(most);

    List<Ranked> top = demand.top(Demand.FLEET, order, 50, now);

    assertThat(order.asked >= demand.videoCount(Demand.FLEET)).isEqualTo(scans);
    List<Ranked> all = new ArrayList<>();
    demand.forEachRow(
        Demand.FLEET,
        (row, video) -> all.add(new Ranked(video, order.key(row, now), row.lastTime())));
    all.sort(demand.videos()::bestFirst);
    assertThat(top).isEqualTo(all.subList(0, 50));
  }
}
