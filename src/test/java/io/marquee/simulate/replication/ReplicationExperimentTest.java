package io.marquee.simulate.replication;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.simulate.replication.swarm.SchemeResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's network at full size, on seeds that played no part in tuning. */
@Tag("experiment")
class ReplicationExperimentTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void hermesHasATwentiethOfCachingsViolationsAndStorage(long seed) {
    ReplicationStudyResult study = Studies.run("replication", seed, "caching", "hermes");
    SchemeResult caching = study.results().get(0);
    SchemeResult hermes = study.results().get(1);

    assertThat(caching.violations()).isPositive().isGreaterThanOrEqualTo(20 * hermes.violations());
    assertThat(caching.peakReplicaBytes()).isGreaterThanOrEqualTo(20 * hermes.peakReplicaBytes());
    assertThat(study.results())
        .allMatch(each -> each.peakLinkUtilisation() <= 1 && each.peakDiskUtilisation() <= 1);
  }
}
