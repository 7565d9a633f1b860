package io.marquee.cluster.partition;

import io.marquee.store.Intake;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A store in memory, which also lists its writes as a changelog would. */
public final class MapStore implements PartitionStore {
  record Write(String key, byte[] value) {}

  final List<Write> writes = new ArrayList<>();
  private final NavigableMap<String, byte[]> contents = new TreeMap<>();

  public static Partition partitionOf(Intake intake) {
    return new Partition(intake, new PartitionPlans(new MapStore()));
  }

  static MapStore restoredFrom(List<Write> changelog) {
    MapStore store = new MapStore();
    changelog.forEach(write -> store.put(write.key(), write.value()));
    return store;
  }

  @Override
  public byte[] get(String key) {
    return contents.get(key);
  }

  @Override
  public void put(String key, byte[] value) {
    writes.add(new Write(key, value));
    contents.compute(key, (same, old) -> value);
  }

  @Override
  public List<String> keys(String prefix) {
    return List.copyOf(contents.subMap(prefix, prefix + Character.MAX_VALUE).keySet());
  }
}
