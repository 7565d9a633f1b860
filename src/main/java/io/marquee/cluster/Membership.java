package io.marquee.cluster;

import io.marquee.codec.DamageException;
import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.state.HostInfo;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Options;

/** This replica's Kafka Streams instance, and what it knows of who holds which partition. */
final class Membership implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Membership.class.getName());
  private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

  /** Old snapshots leave the changelog a closed segment at a time. */
  private static final Map<String, String> CHANGELOG =
      Map.of("segment.bytes", Integer.toString(64 << 20), "segment.ms", "3600000");

  private final ClusterSettings settings;
  private final Topics topics;
  private final PartitionProcessor.Shared shared;
  private final int threads;
  private final CompletableFuture<Boolean> joined = new CompletableFuture<>();
  private volatile @Nullable KafkaStreams streams;
  private volatile @Nullable String self;

  Membership(
      ClusterSettings settings, Topics topics, PartitionProcessor.Shared shared, int threads) {
    this.settings = settings;
    this.topics = topics;
    this.shared = shared;
    this.threads = Math.min(threads, topics.partitions());
  }

  /**
   * Joins as {@code address}, a host and port, and waits for this replica's partitions to be
   * restored. Returns false if it has stopped instead. {@code onFailure} is told if it ever gives
   * up.
   */
  boolean join(String address, Runnable onFailure) {
    self = address;
    KafkaStreams started = new KafkaStreams(topology(), configuration(address));
    started.setUncaughtExceptionHandler(Membership::afterFault);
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
    return running != null && running.state().isRunningOrRebalancing()
        ? running.metadataForAllStreamsClients()
        : List.of();
  }

  private Topology topology() {
    return new Topology()
        .addSource(
            "log", new ByteArrayDeserializer(), new ByteArrayDeserializer(), settings.logTopic())
        .addProcessor("partition", () -> new PartitionProcessor(shared), "log")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                    Stores.persistentKeyValueStore(PartitionProcessor.STORE),
                    Serdes.String(),
                    Serdes.ByteArray())
                .withLoggingEnabled(CHANGELOG),
            "partition");
  }

  private Properties configuration(String address) {
    Map<String, Object> usual = new HashMap<>();
    usual.put("num.stream.threads", threads);
    usual.put("num.standby.replicas", settings.standbys());
    usual.put("replication.factor", settings.replicationFactor());
    usual.put("commit.interval.ms", 1000);
    usual.put("session.timeout.ms", 8000);
    usual.put("heartbeat.interval.ms", 1000);
    usual.put("probing.rebalance.interval.ms", 60_000);
    // Records are batches, of up to a megabyte.
    usual.put("buffered.records.per.partition", 100);
    usual.put("rocksdb.config.setter", SmallBuffers.class);
    // A store left from another log, or by another replica on this machine, must not be taken up.
    // The id itself may be the secret.
    String folder =
        (Integer.toHexString(topics.logId().hashCode()) + "-" + address)
            .replaceAll("[^\\w.-]", "_");
    return settings.client(
        usual,
        Map.of(
            "application.id",
            settings.name(),
            "application.server",
            address,
            "state.dir",
            settings.folder().resolve("cluster").resolve(folder).toString(),
            "processing.guarantee",
            "at_least_once",
            "isolation.level",
            "read_committed"));
  }

  /** A new thread starts its partitions again from their stores, which mends anything passing. */
  private static StreamThreadExceptionResponse afterFault(Throwable fault) {
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException
          || cause instanceof DamageException
          || cause instanceof Error) {
        LOG.log(Level.ERROR, "This replica cannot go on: {0}", cause.toString());
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
      }
    }
    return StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private static String addressOf(HostInfo host) {
    return (host.host().contains(":") ? "[" + host.host() + "]" : host.host()) + ":" + host.port();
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
