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
import org.junit.jupiter.params.provider.ValueSource;

class TopicRulesTest {
  @ParameterizedTest
  @CsvSource({"-1, 1, 1,", "-1, 2, 2,", "-1, 3, 3, 2", "-1, 9, 3, 2", "1, 3, 1,", "5, 9, 5, 3"})
  void newTopicsHaveUpToThreeCopiesAndWritesNeedMostOfThem(
      int asked, int brokers, int copies, String inSync) {
    for (String name : List.of("m-log", "m-events", "m-state-changelog")) {
      NewTopic topic = new TopicRules(settings(asked, Map.of()), brokers).choices(name, 6).get(0);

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
    "m-events, 3, compression.type, producer, set max.decompressed.message.bytes=16777216",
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
    assertThat(rules.risksTo(topic(name, 3), rules.choices(name, 1).get(0).configs())).isEmpty();
  }

  @Test
  void aBrokerThatCannotBoundARecordStillGetsTheOtherSettings() {
    TopicRules rules = new TopicRules(settings(-1, Map.of()), 3);

    assertThat(rules.choices("m-events", 1).get(1).configs())
        .containsKey("min.insync.replicas")
        .doesNotContainKey("max.decompressed.message.bytes");
    for (Map<String, String> bounded :
        List.of(
            Map.of("compression.type", "uncompressed"),
            Map.of("compression.type", "producer", "max.decompressed.message.bytes", "16777216"))) {
      assertThat(rules.risksTo(topic("m-events", 3), bounded)).isEmpty();
    }
  }

  @Test
  void theOperatorsRetentionIsUsed() {
    TopicRules rules = new TopicRules(settings(-1, Map.of("topic.retention.ms", "-1")), 3);

    assertThat(rules.choices("m-log", 1))
        .allMatch(topic -> topic.configs().get("retention.ms").equals("-1"));
  }

  @ParameterizedTest
  @CsvSource({
    "1, transaction.state.log.replication.factor, 3, 1, nothing can be written",
    "1, offsets.topic.replication.factor, 3, 1, nothing can be written",
    "5, transaction.state.log.replication.factor, 1, 3, the loss of one",
    "1, transaction.max.timeout.ms, 60000, 900000, over 32768 rows"
  })
  void whatTheBrokersWouldBreakIsNamed(
      int brokers, String setting, String wrong, String right, String risk) {
    TopicRules rules = new TopicRules(settings(-1, Map.of()), brokers);

    assertThat(rules.risksOfBrokers(Map.of(setting, wrong)))
        .singleElement()
        .asString()
        .contains(risk);
    assertThat(rules.risksOfBrokers(Map.of(setting, right))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "group.protocol",
        "processing.exception.handler",
        "default.production.exception.handler"
      })
  void propertiesThatWouldSkipRecordsOrReplaceTheConsumerAreLeftOut(String property) {
    assertThat(settings(-1, Map.of(property, "x")).ignoredProperties()).containsExactly(property);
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
