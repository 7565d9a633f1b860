package io.marquee.cluster;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What each replica doubts about the mapping, by symptom. Each judges the rows that reach it, and
 * says so with every answer, so a query hears from all at no further cost. Thread-safe.
 */
final class MappingWarnings {
  private final Map<String, Map<String, String>> byAddress = new ConcurrentHashMap<>();
  private volatile Supplier<Map<String, String>> own = Map::of;

  void takeOwnFrom(Supplier<Map<String, String>> source) {
    own = source;
  }

  Map<String, String> own() {
    return own.get();
  }

  void heard(String address, @Nullable Map<String, String> findings) {
    if (findings == null || findings.isEmpty()) {
      byAddress.remove(address);
    } else {
      byAddress.put(address, findings);
    }
  }

  /** Those of the replicas that are still asked, which hold some of the partitions. */
  Map<String, String> ofPeers(Map<String, Set<Integer>> partitionsByAddress) {
    byAddress.keySet().removeIf(peer -> partitionsByAddress.getOrDefault(peer, Set.of()).isEmpty());
    Map<String, String> findings = new TreeMap<>();
    byAddress.values().forEach(findings::putAll);
    return findings;
  }
}
