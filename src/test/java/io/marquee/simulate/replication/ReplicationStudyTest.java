package io.marquee.simulate.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.input.BadInputException;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.place.replication.Kernel;
import io.marquee.simulate.replication.swarm.SchemeResult;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import io.marquee.testing.Slow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class ReplicationStudyTest {
  private static final String SMALL = "replication:consumers=200,rate=10,duration=3m,day=20s";

  /** The short form of {@link ReplicationExperimentTest}. */
  @Test
  @Slow
  void hermesHasATwentiethOfCachingsViolationsAndStorage() {
    ReplicationStudyResult study =
        Studies.run("replication:duration=10m", 101, "caching", "hermes");
    SchemeResult caching = study.results().get(0);
    SchemeResult hermes = study.results().get(1);

    assertThat(caching.violations()).isPositive().isGreaterThan(20 * hermes.violations());
    assertThat(caching.peakReplicaBytes()).isGreaterThan(20 * hermes.peakReplicaBytes());
    assertThat(Arrays.stream(caching.violationsOverTime()).sum()).isEqualTo(caching.violations());
    ClassifierAccuracy rbf = study.learning().kernels().get(0);
    assertThat(rbf.auc()).isGreaterThan(0.9);
    assertThat(rbf.precision()).isGreaterThan(0.9);
  }

  @Test
  void theDefaultRunHasEverySchemeKernelAndStep() {
    Outcome outcome = Studies.prepare(SMALL, 1).run(Progress.NONE);
    ReplicationStudyResult study = (ReplicationStudyResult) outcome.result();

    assertThat(study.results()).extracting(SchemeResult::policy).isEqualTo(SchemeSpec.NAMES);
    assertThat(study.learning().kernels())
        .extracting(ClassifierAccuracy::kernel)
        .containsExactly(Kernel.values());
    assertThat(study.learning().sweep())
        .extracting(ReplicationStudyResult.Step::d)
        .hasSize(13)
        .endsWith(13);
    assertThat(study.learning().trainingSeed()).isNotEqualTo(1);
    assertThat(outcome.report().toHtml())
        .contains("Violations over time", "Replica storage over time", "Copies of the most viewed")
        .contains("bitrate at heavy load", "ROC of the popularity", "Violations against d");
  }

  @Test
  @Slow
  void aSeedGivesTheSameResultEveryTime() {
    String[] policies = SchemeSpec.NAMES.toArray(String[]::new);

    assertThat(json(Studies.run(SMALL, 3, policies)))
        .isEqualTo(json(Studies.run(SMALL, 3, policies)))
        .isNotEqualTo(json(Studies.run(SMALL, 4, policies)));
  }

  @Test
  void aRunWithNoViewsHasNoBitrate() {
    ReplicationStudyResult study =
        Studies.run("replication:duration=1m,rate=1,creations=0.999", 1, "caching", "aren");

    assertThat(json(study)).contains("\"views\":0", "\"meanBitrate\":null").doesNotContain("NaN");
  }

  @Test
  void itStopsWhenCancelled() {
    Progress cancelsMidway =
        (step, fraction) -> {
          if (fraction > 0.5) {
            throw new CancellationException();
          }
        };

    assertThatThrownBy(() -> Studies.prepare(SMALL, 1, "caching").run(cancelsMidway))
        .isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replication                   | lru                   | choose from caching, aren, hermes
          replication                   | hermes:d=0            | hermes d must be a whole number
          replication                   | hermes:kernel=tanh    | choose from rbf, linear, poly, sigmoid
          replication                   | aren:low=0.5,high=0.1 | low threshold must be below
          replication                   | aren:scheduler=random | unknown aren option
          replication:consumer=9        | aren                  | unknown replication option
          replication:bitrate-mbps=224  | aren                  | may not exceed consumer-mbps
          replication:replica-gb=200    | aren                  | less than consumer-gb
          replication:min-size-mb=2000  | aren                  | may not exceed max-size-mb
          replication:duration=3d       | aren                  | up to 20000000 requests
          replication:duration=1d       | aren                  | would not fit in memory
          replication:training-seed=1   | hermes                | must differ from seed
          replication:sweep=5           | aren                  | needs the policy hermes
          """)
  void aBadRunIsRefusedBeforeItStarts(String workload, String policy, String message) {
    assertThatThrownBy(() -> Studies.prepare(workload, 1, policy))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replication:duration=1s                                        | aren   | no video is published
          replication:consumers=4,operators=0,consumer-gb=2.1,duration=1m | aren   | the disks are full
          replication:rate=0.02,creations=0.5                            | hermes | nothing to learn from
          """)
  void aRunThatCannotWorkSaysWhy(String workload, String policy, String message) {
    assertThatThrownBy(() -> Studies.run(workload, 1, policy))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void settingsOfAReplayAreRefusedRatherThanIgnored() {
    Map<Setting, String> settings = Map.of(Setting.WORKLOAD, "replication", Setting.MODE, "x");
    Scenario scenario = new Scenario(settings, List.of("200"), List.of(), List.of());

    assertThatThrownBy(() -> new ReplicationStudy(scenario, Studies.MEMORY))
        .hasMessageContaining("takes no mode or capacity");
  }

  private static String json(ReplicationStudyResult study) {
    return JsonMapper.shared().writeValueAsString(study);
  }
}
