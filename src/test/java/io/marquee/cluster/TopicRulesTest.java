package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicRulesTest {
  @ParameterizedTest
  @CsvSource({"-1, 1, 1,", "-1, 2, 2,", "-1, 3, 3, 2", "-1, 9, 3, 2", "1, 3, 1,", "5, 9, 5, 3"})
  void newTopicsHaveUpToThreeCopiesAndWritesNeedMostOfThem(
      int asked, int brokers, int copies, String inSync) {
    for (String name : List.of("m-log", "m-events", "m-state-changelog")) {
      NewTopic topic = new TopicRules(settings(asked, Map.of()), brokers).preferred(name, 6);

      assertThat((int) topic.replicationFactor()).isEqualTo(copies);
      assertThat(topic.configs().get("min.insync.replicas")).isEqualTo(inSync);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "m-log, 1, segment.ms, 1, replication factor of 1 and not 3",
    "m-log, 3, min.insync.replicas, 1, set it to 2",
    "m-log, 3, unclean.leader.election.enable, true, may drop",
    "m-log, 3, retention.bytes, 1000, a backlog",
    "m-events, 3, retention.ms, 1000, marquee.journal.keep",
    "m-log, 3, cleanup.policy, compact, set it to delete",
    "m-state-changelog, 3, cleanup.policy, 'compact,delete', set it to compact",
    "m-state-changelog, 3, max.message.bytes, 1000, large batches"
  })
  void whatPutsATopicAtRiskIsNamed(
      String name, int copies, String setting, String value, String risk) {
    TopicRules rules = new TopicRules(settings(-1, Map.of()), 3);

    assertThat(rules.risksTo(topic(name, copies), Map.of(setting, value)))
        .singleElement()
        .asString()
        .contains(risk);
    assertThat(rules.risksTo(topic(name, 3), rules.preferred(name, 1).configs())).isEmpty();
  }

  @Test
  void propertiesThatWouldBreakAPromiseAreNamedAndLeftOut() {
    ClusterSettings settings =
        settings(
            -1,
            Map.of("producer.acks", "1", "isolation.level", "read_uncommitted", "linger.ms", "5"));

    assertThat(settings.ignoredProperties()).containsExactly("isolation.level", "producer.acks");
    assertThat(settings.client(Map.of(), Map.of()))
        .containsKey("linger.ms")
        .doesNotContainKeys("producer.acks", "isolation.level");
  }

  private static TopicDescription topic(String name, int copies) {
    List<Node> nodes = Collections.nCopies(copies, Node.noNode());
    return new TopicDescription(
        name, false, List.of(new TopicPartitionInfo(0, Node.noNode(), nodes, nodes)));
  }

  private static ClusterSettings settings(int copies, Map<String, String> properties) {
    Duration day = Duration.ofDays(1);
    return new ClusterSettings("", "m", 1, copies, 1, day, day, day, Path.of(""), null, properties);
  }
}
