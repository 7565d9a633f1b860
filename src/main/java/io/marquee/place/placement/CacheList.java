package io.marquee.place.placement;

import io.marquee.input.BadInputException;
import io.marquee.place.placement.solver.SharedCache;
import io.marquee.place.request.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The caches that a request lists, numbered in its order. */
final class CacheList {
  private static final int MAX_CACHES = 10_000;

  private final List<SharedCache> caches = new ArrayList<>();
  private final Map<String, Integer> numbers = new LinkedHashMap<>();

  CacheList(Value list) {
    if (list.list().isEmpty() || list.list().size() > MAX_CACHES) {
      throw new BadInputException("caches must list from 1 to " + MAX_CACHES + " caches");
    }
    for (Value entry : list.list()) {
      String id = entry.allowOnly("id", "capacity").field("id").id();
      if (numbers.put(id, caches.size()) != null) {
        throw new BadInputException("caches lists " + BadInputException.quote(id) + " twice");
      }
      caches.add(new SharedCache(id, entry.field("capacity").amount()));
    }
  }

  List<SharedCache> caches() {
    return caches;
  }

  /** The numbers of the caches that a list names. */
  int[] numbersOf(Value list) {
    return list.list().stream().mapToInt(this::numberOf).toArray();
  }

  /** The cache with this id, alone, or none. */
  int[] named(String id) {
    Integer number = numbers.get(id);
    return number == null ? new int[0] : new int[] {number};
  }

  boolean countsBytes() {
    return caches.stream()
        .map(SharedCache::capacity)
        .anyMatch(capacity -> capacity.inBytes() && capacity.value() > 0);
  }

  private int numberOf(Value id) {
    Integer number = numbers.get(id.id());
    if (number == null) {
      String fault = BadInputException.unknown("cache", id.id(), numbers.keySet()).getMessage();
      throw new BadInputException(id.name() + ": " + fault);
    }
    return number;
  }
}
