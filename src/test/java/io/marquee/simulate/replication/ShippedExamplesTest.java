package io.marquee.simulate.replication;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.bench.HermesExamples;
import io.marquee.testing.Slow;
import org.junit.jupiter.api.Test;

class ShippedExamplesTest {
  @Test
  @Slow
  void theShippedExamplesAreWhatTheSimulationMakesToday() {
    assertThat(HermesExamples.FILE)
        .as("remake them with scripts/bench HermesExamples")
        .hasContent(HermesExamples.make());
  }
}
