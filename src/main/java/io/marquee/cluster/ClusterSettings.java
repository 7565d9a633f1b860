package io.marquee.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * How a replica joins its cluster.
 *
 * @param name of the cluster; its topics and consumer groups start with it
 * @param partitions of the topics, if they have yet to be created
 * @param replicationFactor the same; -1 for the broker's default
 * @param retention the same
 * @param maxWait how long a query waits for a partition to catch up with the log
 * @param maxReplay how long all partitions together may take to replay, after their snapshots
 * @param secret what replicas know each other by; null for the id of the log's topic
 * @param properties passed to every Kafka client, over this package's own choices
 */
public record ClusterSettings(
    String bootstrapServers,
    String name,
    int partitions,
    int replicationFactor,
    int standbys,
    Duration retention,
    Duration maxWait,
    Duration maxReplay,
    Path folder,
    @Nullable String secret,
    Map<String, String> properties) {

  String logTopic() {
    return name + "-log";
  }

  String eventsTopic() {
    return name + "-events";
  }

  /** A client's configuration: {@code usual}, then the operator's word, then {@code essential}. */
  Properties client(Map<String, Object> usual, Map<String, Object> essential) {
    Properties all = new Properties();
    all.put("bootstrap.servers", bootstrapServers);
    all.put("enable.metrics.push", "false");
    all.putAll(usual);
    all.putAll(properties);
    all.putAll(essential);
    return all;
  }

  /** Never shows the secret, or Kafka's passwords. */
  @Override
  public String toString() {
    return "ClusterSettings";
  }
}
