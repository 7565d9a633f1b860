package io.marquee.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;

/** What the cluster's topics should be like, on a Kafka with so many brokers. */
record TopicRules(ClusterSettings settings, int brokers) {
  /** The fewest that can lose one, and still have every write in two places. */
  private static final int SAFE_COPIES = 3;

  private static final int LARGEST_RECORD_BYTES = 1_000_000;
  private static final String OVERRIDE = "topic.";
  private static final String CLEANUP = "cleanup.policy";
  private static final String RETENTION = "retention.ms";
  private static final String IN_SYNC = "min.insync.replicas";

  /** Old snapshots leave the changelog a closed segment at a time. */
  private static final Map<String, String> SHORT_SEGMENTS =
      Map.of("segment.bytes", Integer.toString(64 << 20), "segment.ms", "3600000");

  static int copiesOf(TopicDescription topic) {
    return topic.partitions().stream().mapToInt(each -> each.replicas().size()).min().orElse(0);
  }

  NewTopic preferred(String name, int partitions) {
    Map<String, String> values = new HashMap<>(isChangelog(name) ? SHORT_SEGMENTS : Map.of());
    if (copies() >= SAFE_COPIES) {
      values.put(IN_SYNC, Integer.toString(copies() / 2 + 1));
    }
    return topic(name, partitions, values);
  }

  /** Without the settings that some managed Kafkas keep to themselves. */
  NewTopic plain(String name, int partitions) {
    return topic(name, partitions, new HashMap<>());
  }

  /** Each is a predicate for the topic. What {@code values} lacks is taken to be right. */
  List<String> risksTo(TopicDescription topic, Map<String, String> values) {
    List<String> risks = new ArrayList<>();
    int copies = copiesOf(topic);
    if (copies < copies()) {
      risks.add(
          "has a replication factor of %d and not %d, so the loss of a broker may lose data: reassign its partitions"
              .formatted(copies, copies()));
    }
    if (copies >= SAFE_COPIES && "1".equals(values.get(IN_SYNC))) {
      risks.add(
          "has min.insync.replicas=1, so an acknowledged write may be on one broker: set it to 2");
    }
    if (copies > 1 && "true".equals(values.get("unclean.leader.election.enable"))) {
      risks.add(
          "has unclean.leader.election.enable=true, so a failover may drop acknowledged writes");
    }
    String cleanup = cleanupOf(topic.name());
    if (!values.getOrDefault(CLEANUP, cleanup).equals(cleanup)) {
      risks.add(
          "has cleanup.policy=%s, which drops records that are needed: set it to %s"
              .formatted(values.get(CLEANUP), cleanup));
    }
    if (!topic.name().equals(settings.eventsTopic())
        && number(values, "max.message.bytes") < LARGEST_RECORD_BYTES) {
      risks.add(
          "has max.message.bytes below %d, so it will refuse large batches"
              .formatted(LARGEST_RECORD_BYTES));
    }
    if (!isChangelog(topic.name())) {
      risks.addAll(risksOfRetention(values));
    }
    if (topic.name().equals(settings.logTopic())
        && topic.partitions().size() < settings.partitions()) {
      risks.add(
          "keeps its %d partitions: marquee.kafka.partitions is for a new log"
              .formatted(topic.partitions().size()));
    }
    return risks;
  }

  private List<String> risksOfRetention(Map<String, String> values) {
    List<String> risks = new ArrayList<>();
    if (number(values, "retention.bytes") != Long.MAX_VALUE) {
      risks.add(
          "has retention.bytes=%s, so a backlog larger than that is lost"
              .formatted(values.get("retention.bytes")));
    }
    if (number(values, RETENTION) < settings.retention().toMillis()) {
      risks.add(
          "has retention.ms=%s, which is less than marquee.journal.keep"
              .formatted(values.get(RETENTION)));
    }
    return risks;
  }

  private NewTopic topic(String name, int partitions, Map<String, String> values) {
    settings
        .properties()
        .forEach(
            (key, value) -> {
              if (key.startsWith(OVERRIDE)) {
                values.put(key.substring(OVERRIDE.length()), value);
              }
            });
    values.put(CLEANUP, cleanupOf(name));
    if (!isChangelog(name)) {
      values.put(RETENTION, Long.toString(settings.retention().toMillis()));
    }
    return new NewTopic(name, partitions, (short) copies()).configs(values);
  }

  private int copies() {
    return settings.replicationFactor() < 0
        ? Math.min(SAFE_COPIES, brokers)
        : settings.replicationFactor();
  }

  private String cleanupOf(String topic) {
    return isChangelog(topic) ? "compact" : "delete";
  }

  private boolean isChangelog(String topic) {
    return topic.equals(settings.changelogTopic());
  }

  /** Kafka writes -1 for no limit. */
  private static long number(Map<String, String> values, String name) {
    long value = Long.parseLong(values.getOrDefault(name, "-1"));
    return value < 0 ? Long.MAX_VALUE : value;
  }
}
