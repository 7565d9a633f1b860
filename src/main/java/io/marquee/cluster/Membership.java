package io.marquee.cluster;

import io.marquee.cluster.partition.PartitionConsumer;
import io.marquee.cluster.partition.PartitionProcessor;
import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Options;

/**
 * This replica's Kafka Streams instance, and what it knows of who holds which partition.
 *
 * <p>Kafka's session of 45 seconds is cut to 8, as queries fail until a dead replica is missed, and
 * brokers usually allow no less than 6. The cost is that a pause that long moves partitions.
 */
final class Membership implements AutoCloseable {
  private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

  private final ClusterSettings settings;
  private final Topics topics;
  private final PartitionProcessor.Shared shared;
  private final int threads;
  private final AtomicLong gaps;
  private final CompletableFuture<Boolean> joined = new CompletableFuture<>();
  private volatile @Nullable KafkaStreams streams;
  private volatile @Nullable String self;

  Membership(
      ClusterSettings settings,
      Topics topics,
      PartitionProcessor.Shared shared,
      int threads,
      AtomicLong gaps) {
    this.gaps = gaps;
    this.settings = settings;
    this.topics = topics;
    this.shared = shared;
    this.threads = Math.min(threads, topics.partitions());
  }

  /**
   * Joins as {@code address}, a host and port, and waits for the stores of this replica's
   * partitions to be on its disk. Returns false if it has stopped instead. {@code onFailure} is
   * told if it ever gives up.
   */
  boolean join(String address, Runnable onFailure) {
    self = address;
    Path folder = folderOf(address);
    KafkaStreams started =
        new KafkaStreams(
            topology(), new StreamsConfig(configuration(address, folder)), new Clients());
    dropStoresOfAnotherChangelog(started, folder);
    started.setUncaughtExceptionHandler(new StreamRestartPolicy(threads, System::nanoTime));
    started.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.ERROR) {
            onFailure.run();
          }
          if (state == KafkaStreams.State.RUNNING || state.hasCompletedShutdown()) {
            joined.complete(state == KafkaStreams.State.RUNNING);
          }
        });
    streams = started;
    started.start();
    return joined.join();
  }

  boolean isActive() {
    KafkaStreams running = streams;
    return running != null && running.state().isRunningOrRebalancing();
  }

  String self() {
    String address = self;
    if (address == null) {
      throw new UnavailableException("this replica is starting");
    }
    return address;
  }

  /** Every replica's address, and its partitions, as of the last rebalance. */
  Map<String, Set<Integer>> replicas() {
    Map<String, Set<Integer>> replicas = new TreeMap<>();
    for (StreamsMetadata replica : metadata()) {
      Set<Integer> partitions = new HashSet<>();
      replica.topicPartitions().forEach(partition -> partitions.add(partition.partition()));
      replicas.put(addressOf(replica.hostInfo()), partitions);
    }
    return replicas;
  }

  /** How many partitions this replica keeps a standby copy of. */
  int standbys() {
    return metadata().stream()
        .filter(replica -> addressOf(replica.hostInfo()).equals(self))
        .mapToInt(replica -> replica.standbyTopicPartitions().size())
        .sum();
  }

  /** Leaves the group, so that the others take over at once. */
  @Override
  public void close() {
    KafkaStreams running = streams;
    if (running != null) {
      running.close(
          CloseOptions.timeout(CLOSING_TIME)
              .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }
    joined.complete(false);
  }

  private Collection<StreamsMetadata> metadata() {
    KafkaStreams running = streams;
    try {
      return running != null && isActive() ? running.metadataForAllStreamsClients() : List.of();
    } catch (IllegalStateException justStopped) {
      return List.of();
    }
  }

  private Topology topology() {
    return new Topology()
        // With a policy here, Kafka Streams resets offsets itself, as a LogConsumer needs.
        .addSource(
            AutoOffsetReset.earliest(),
            "log",
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer(),
            settings.logTopic())
        .addProcessor("partition", () -> new PartitionProcessor(shared), "log")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                Stores.persistentKeyValueStore(PartitionProcessor.STORE),
                Serdes.String(),
                Serdes.ByteArray()),
            "partition");
  }

  private Map<String, Object> configuration(String address, Path folder) {
    Map<String, Object> usual = new HashMap<>();
    usual.put("num.stream.threads", threads);
    usual.put("num.standby.replicas", settings.standbys());
    usual.put("replication.factor", settings.replicationFactor());
    usual.put("commit.interval.ms", 1000);
    usual.put("session.timeout.ms", 8000);
    usual.put("heartbeat.interval.ms", 1000);
    usual.put("probing.rebalance.interval.ms", 60_000);
    // These two count records, which here are batches or chunks of up to a megabyte.
    usual.put("buffered.records.per.partition", 4);
    usual.put("acceptable.recovery.lag", 500);
    // A fetch is held in the heap whole, by each thread's consumer and by its restorer.
    usual.put("fetch.max.bytes", 8 << 20);
    usual.put("buffer.memory", 8 << 20);
    usual.put("rocksdb.config.setter", SmallBuffers.class);
    return settings.client(
        usual,
        Map.of(
            "application.id",
            settings.name(),
            "application.server",
            address,
            "state.dir",
            folder.toString(),
            "processing.guarantee",
            "at_least_once",
            "isolation.level",
            "read_committed"));
  }

  /** A store left from another log, or by another replica on this machine, must not be taken up. */
  private Path folderOf(String address) {
    // The id itself may be the secret.
    String name = Integer.toHexString(topics.logId().hashCode()) + "-" + address;
    return settings.folder().resolve("cluster").resolve(name.replaceAll("[^\\w.-]", "_"));
  }

  /** Kafka Streams knows a changelog only by its name. */
  private void dropStoresOfAnotherChangelog(KafkaStreams stopped, Path folder) {
    Path file = folder.resolve("changelog-id");
    try {
      if (Files.exists(file) && !Files.readString(file).equals(topics.changelogId())) {
        stopped.cleanUp();
      }
      Files.writeString(file, topics.changelogId());
    } catch (IOException e) {
      throw new BadInputException("cannot use marquee.data-dir: " + e);
    }
  }

  private static String addressOf(HostInfo host) {
    return (host.host().contains(":") ? "[" + host.host() + "]" : host.host()) + ":" + host.port();
  }

  private final class Clients implements KafkaClientSupplier {
    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> configuration) {
      return new PartitionConsumer(configuration, shared.heap(), gaps);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> configuration) {
      return new KafkaConsumer<>(
          configuration, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> configuration) {
      return getRestoreConsumer(configuration);
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> configuration) {
      return new KafkaProducer<>(
          configuration, new ByteArraySerializer(), new ByteArraySerializer());
    }

    @Override
    public Admin getAdmin(Map<String, Object> configuration) {
      return Admin.create(configuration);
    }
  }

  /** A store is read only at a start, so the usual 100 MB of buffers for each would be wasted. */
  public static final class SmallBuffers implements RocksDBConfigSetter {
    @Override
    public void setConfig(String store, Options options, Map<String, Object> configuration) {
      options.setTableFormatConfig(
          ((BlockBasedTableConfig) options.tableFormatConfig()).setNoBlockCache(true));
      options.setWriteBufferSize(8 << 20);
      options.setMaxWriteBufferNumber(2);
    }

    @Override
    public void close(String store, Options options) {}
  }
}
