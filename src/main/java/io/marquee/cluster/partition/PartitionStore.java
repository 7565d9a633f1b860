package io.marquee.cluster.partition;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What a partition needs of its state store, which Kafka Streams logs, restores and copies. */
interface PartitionStore {
  byte @Nullable [] get(String key);

  /** A null value deletes. */
  void put(String key, byte @Nullable [] value);

  /** In order. */
  List<String> keys(String prefix);

  /** A store stays open when it becomes a standby, so {@code closed} is what ends a long read. */
  static PartitionStore of(KeyValueStore<String, byte[]> store, BooleanSupplier closed) {
    return new PartitionStore() {
      @Override
      public byte @Nullable [] get(String key) {
        if (closed.getAsBoolean()) {
          throw new InvalidStateStoreException("the partition has left this replica");
        }
        return store.get(key);
      }

      @Override
      public void put(String key, byte @Nullable [] value) {
        store.put(key, value);
      }

      @Override
      public List<String> keys(String prefix) {
        List<String> keys = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> found =
            store.prefixScan(prefix, new StringSerializer())) {
          found.forEachRemaining(entry -> keys.add(entry.key));
        }
        return keys;
      }
    };
  }
}
