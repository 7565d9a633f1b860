package io.marquee.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A shelf in memory, which also lists its writes as a changelog would. */
final class MapShelf implements Shelf {
  record Write(String key, byte[] value) {}

  final List<Write> writes = new ArrayList<>();
  private final NavigableMap<String, byte[]> contents = new TreeMap<>();

  static MapShelf restoredFrom(List<Write> changelog) {
    MapShelf shelf = new MapShelf();
    changelog.forEach(write -> shelf.put(write.key(), write.value()));
    return shelf;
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
