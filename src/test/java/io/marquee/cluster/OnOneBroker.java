package io.marquee.cluster;

import io.marquee.store.Blueprint;
import io.marquee.testing.Broker;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** For tests that each run a cluster of {@link LocalReplica}s, under a name of its own. */
@Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class OnOneBroker {
  static Broker broker;
  static Admin admin;

  private final List<LocalReplica> replicas = new CopyOnWriteArrayList<>();
  final Map<String, String> properties = new HashMap<>();
  Blueprint blueprint = Partitions.BLUEPRINT;
  long heapBytes = Runtime.getRuntime().maxMemory();
  @TempDir Path folder;

  @BeforeAll
  static void startBroker() throws IOException {
    broker =
        new Broker(
            """
            create.topic.policy.class.name=io.marquee.cluster.ManagedPolicy
            transactional.id.expiration.ms=3000
            transaction.remove.expired.transaction.cleanup.interval.ms=500
            """);
    admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
  }

  @AfterAll
  static void stopBroker() throws IOException {
    if (broker != null) {
      admin.close();
      broker.close();
    }
  }

  @AfterEach
  void stopReplicas() {
    replicas.parallelStream().forEach(LocalReplica::close);
    replicas.clear();
  }

  LocalReplica start(String name) throws Exception {
    return start(name, 2);
  }

  LocalReplica start(String name, int partitions) throws Exception {
    return prepare(name, partitions).join();
  }

  void prepare(String name) throws Exception {
    prepare(name, 2);
  }

  LocalReplica prepare(String name, int partitions) throws Exception {
    Duration day = Duration.ofDays(1);
    ClusterSettings settings =
        new ClusterSettings(
            broker.address(),
            name,
            partitions,
            -1,
            0,
            day,
            Duration.ofSeconds(10),
            day,
            folder,
            null,
            Map.copyOf(properties));
    LocalReplica replica = new LocalReplica(settings, blueprint, heapBytes);
    replicas.add(replica);
    return replica;
  }

  static String setting(String topic, String name) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(name).value();
  }

  static KafkaProducer<String, String> newProducer() {
    return new KafkaProducer<>(
        Map.of(
            "bootstrap.servers",
            broker.address(),
            "compression.type",
            "zstd",
            "max.request.size",
            32 << 20),
        new StringSerializer(),
        new StringSerializer());
  }
}
