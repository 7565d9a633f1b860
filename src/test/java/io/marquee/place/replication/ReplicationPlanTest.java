package io.marquee.place.replication;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import io.marquee.place.Plans;
import io.marquee.place.replication.Adviser.Recommendation;
import io.marquee.place.replication.ReplicatedVideo.Observed;
import io.marquee.place.replication.ReplicationResult.Advice;
import io.marquee.place.request.Live;
import io.marquee.place.request.Live.Outlook;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReplicationPlanTest {
  /** A view is 3 Gbit, so 600 of them in half an hour fill one cache. */
  private static final String SHARED =
      "'cacheBandwidth':'1Gbps','bitrate':'5Mbps','watchTime':'10m'";

  @Test
  void theRuleSizesCopiesToTheTopOfTheInterval() {
    ReplicationResult result =
        plan(
            SHARED + ",'policy':'rule','utilisation':0.5",
            "{'video':'up','replicas':2,'requests':900,'upperRequests':1201},"
                + "{'video':'exact','replicas':4,'requests':900,'upperRequests':1200},"
                + "{'video':'down','replicas':9,'requests':100,'upperRequests':301},"
                + "{'video':'gone','replicas':3,'requests':0}");

    assertThat(result.videos())
        .extracting(Advice::video, Advice::action, Advice::count, Advice::replicasAdvised)
        .containsExactly(
            tuple("up", Action.INCREASE, 3, 5),
            tuple("exact", Action.KEEP, 0, 4),
            tuple("down", Action.DECREASE, 7, 2),
            tuple("gone", Action.DECREASE, 2, 1));
    assertThat(result.videos().get(1).reason())
        .isEqualTo("up to 1,200 requests in 30m need 2.0 Gbit/s, and a copy carries 500.0 Mbit/s");
    assertThat(result.videos().get(3).reason()).endsWith("minReplicas is 1");
    assertThat(result.replicasNow()).isEqualTo(18);
    assertThat(result.replicasAdvised()).isEqualTo(12);
  }

  @Test
  void aStatedForecastWithNoIntervalIsTakenAsPoisson() {
    Advice advice = plan(SHARED, "{'video':'v','replicas':1,'requests':100}").videos().get(0);

    assertThat(advice.upperRequests()).isEqualTo(117);
  }

  @Test
  void aViewMovesNoMoreThanTheWholeVideo() {
    // 37.5 MB is a tenth of ten minutes' watching.
    String video =
        "{'video':'v','replicas':1,'size':'37.5MB','requests':6000,'upperRequests':6000}";

    assertThat(plan(SHARED + ",'utilisation':1", video).replicasAdvised()).isEqualTo(1);
  }

  @Test
  void demandBeyondMaxReplicasIsAWarning() {
    ReplicationResult result =
        plan(SHARED + ",'maxReplicas':8", "{'video':'hit','replicas':2,'requests':1e9}");

    assertThat(result.replicasAdvised()).isEqualTo(8);
    assertThat(result.warnings()).containsExactly("maxReplicas is too few for 'hit'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1000000000", "1e9", "'1 Gbit/s'", "'1000Mbps'", "'1000000kb/s'"})
  void bandwidthMayBeWrittenInManyWays(String bandwidth) {
    String shared = SHARED.replace("'1Gbps'", bandwidth) + ",'utilisation':1";
    String video = "{'video':'v','replicas':1,'requests':6000,'upperRequests':6000}";

    assertThat(plan(shared, video).replicasAdvised()).isEqualTo(10);
  }

  @Test
  void hermesAddsCopiesInStepsOfDAndTheRuleIsTheDefault() {
    String video = "{'video':'v','replicas':2,'requests':6000";
    String measured =
        ",'measurements':{'age':'1h','views':12000,'sinceLastRequest':'300ms','load':'2Gbps',"
            + "'averageBitrate':'1Mbps'}}";

    ReplicationResult result = plan(SHARED + ",'policy':'hermes','d':10", video + measured);

    assertThat(result.policy()).isEqualTo("hermes");
    assertThat(result.videos().get(0).count() % 10).isZero();
    assertThat(result.videos().get(0).reason())
        .startsWith("its 2,000 viewers need 10.0 Gbit/s; Hermes finds the video popular");
    assertThat(plan(SHARED, video + measured).policy()).isEqualTo("rule");
  }

  /** The examples come from 100 Mbit/s links and short clips; these caches and videos do not. */
  @ParameterizedTest
  @ValueSource(doubles = {1e8, 1e10})
  void hermesCoversDemandWithoutAbsurdWasteOnAnotherNetwork(double bandwidth) {
    for (double cachesOfDemand : new double[] {0.001, 0.5, 3, 20}) {
      for (int replicas : new int[] {0, 1, 2, 10, 1_000}) {
        Advice advice = hermesAdvises(bandwidth, cachesOfDemand, replicas);

        assertThat(advice.replicasAdvised())
            .as("%s caches' worth of demand on %d copies", cachesOfDemand, replicas)
            .isBetween((int) Math.ceil(cachesOfDemand), (int) (1 + 30 * cachesOfDemand));
        assertThat(advice.reason()).doesNotContain("could not carry");
      }
    }
  }

  @Test
  void aModelThatIsWrongCannotStarveViewers() {
    // This teacher never adds a copy, however many are watching.
    List<Example> examples =
        ShippedExamples.read().stream()
            .map(each -> new Example(each.features(), each.popular(), Action.KEEP))
            .toList();
    ReplicationLimits limits = new ReplicationLimits(1e9, 1, 100, Duration.ofMinutes(30));
    Outlook outlook = new Outlook(6_000, 6_000);
    ReplicatedVideo title =
        new ReplicatedVideo("v", 2, 5e6, 3e9, outlook, new Observed(3_600, 1e4, 0, 2e9, 1e6, null));

    Recommendation recommendation =
        new HermesAdviser(new Hermes(examples, Kernel.RBF), 7, limits).advise(title, outlook);

    assertThat(recommendation.replicas()).isEqualTo(10);
    assertThat(recommendation.reason()).endsWith("settles on 2, which could not carry them");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ,'policy':'aren'                 | 'replicas':1,'requests':1  | choose from rule, hermes
          ,'d':3                           | 'replicas':1,'requests':1  | d applies only to the policy hermes
          ,'minReplicas':5,'maxReplicas':2 | 'replicas':1,'requests':1  | may not exceed maxReplicas
          ,'caches':5                      | 'replicas':1,'requests':1  | unknown field 'caches'
          ,'horizon':'1h'                  | 'requests':1               | videos[0].replicas is required
          ,'horizon':'1h'                  | 'replicas':-1,'requests':1 | videos[0].replicas must be a whole
          ,'horizon':'1h'                  | 'replicas':1               | live forecast with --url
          ,'horizon':'1h' | 'replicas':1,'requests':9,'upperRequests':8   | upperRequests must be a number from 9
          ,'horizon':'1h' | 'replicas':1,'requests':1,'bitrate':'5MBps'   | bitrate must be bits a second
          ,'horizon':'1h' | 'replicas':1,'requests':1,'bitrate':'2Gbps'   | exceeds cacheBandwidth
          ,'horizon':'1h' | 'replicas':1,'requests':1},{'video':'v'       | videos[1] lists 'v' a second time
          ,'policy':'hermes' | 'replicas':1,'requests':1                  | measurements is required by hermes
          ,'policy':'hermes' | 'replicas':1,'requests':1,'measurements':{} | measurements.age is required
          """)
  void aBadRequestIsRefusedBeforeAnyWork(String more, String fields, String message) {
    assertThatThrownBy(() -> prepare(SHARED + more, "{'video':'v'," + fields + "}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void whatAViewMovesIsNeverGuessed() {
    String shared = "'cacheBandwidth':'1Gbps','bitrate':'5Mbps'";

    assertThatThrownBy(() -> prepare(shared, "{'video':'v','replicas':1,'requests':1}"))
        .hasMessageContaining("videos[0] needs a watchTime or a size");
    assertThatThrownBy(() -> prepare(shared, "")).hasMessageContaining("videos is empty");
  }

  private static Advice hermesAdvises(double bandwidth, double cachesOfDemand, int replicas) {
    double perSecond = cachesOfDemand * bandwidth / 3e9;
    double load = Math.min(replicas, cachesOfDemand + 0.3 * replicas) * bandwidth;
    String video =
        String.format(
            Locale.ROOT,
            "{'video':'v','replicas':%d,'requests':%f,'measurements':{'age':'1d','views':%f,"
                + "'sinceLastRequest':'%.3fs','load':%.0f,'averageBitrate':'5Mbps'}}",
            replicas,
            perSecond * 1_800,
            perSecond * 86_400,
            1 / perSecond,
            load);
    String shared = SHARED.replace("'1Gbps'", Double.toString(bandwidth));
    return plan(shared + ",'policy':'hermes'", video).videos().get(0);
  }

  private static ReplicationResult plan(String shared, String videos) {
    return (ReplicationResult) prepare(shared, videos).run(Progress.NONE).result();
  }

  private static ReplicationPlan prepare(String shared, String videos) {
    String json = "{'type':'replication'," + shared + ",'videos':[" + videos + "]}";
    return (ReplicationPlan)
        Plans.prepare(
            json.replace('\'', '"').getBytes(UTF_8), Live.NONE, new MemoryBudget(1 << 28));
  }
}
