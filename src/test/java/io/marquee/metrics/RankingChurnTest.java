package io.marquee.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class RankingChurnTest {
  @Test
  void itComparesWithTheRankingOfAPeriodBefore() {
    RankingChurn churn = new RankingChurn(80);

    assertThat(churn.of(0, Set.of())).isZero();
    assertThat(churn.of(1000, Set.of("a", "b"))).isZero();
    assertThat(churn.of(1040, Set.of("a", "c"))).isEqualTo(0.5);
    assertThat(churn.of(1080, Set.of("c", "d"))).isEqualTo(1);
    assertThat(churn.of(1120, Set.of("c", "d"))).isEqualTo(0.5);
    assertThat(churn.of(9000, Set.of("c", "d"))).isZero();
  }
}
