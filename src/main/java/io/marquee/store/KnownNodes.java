package io.marquee.store;

import io.marquee.input.BadInputException;
import io.marquee.input.UnavailableException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Holds the number of nodes to its limit, without making readers of bodies wait. Thread-safe. */
public final class KnownNodes {
  private final Set<String> names = ConcurrentHashMap.newKeySet();
  private final int most;

  public KnownNodes(int most) {
    this.most = most;
  }

  /** For one body: throws for each node that there would be no room for. */
  public Consumer<String> newCheck() {
    Set<String> pending = new HashSet<>();
    return node -> {
      if (names.contains(node) || pending.contains(node)) {
        return;
      }
      if (names.size() + pending.size() >= most && !dropApplied(pending)) {
        throw new BadInputException(
            "node %s is new, and marquee.limits.max-nodes is %d"
                .formatted(BadInputException.quote(node), most));
      }
      pending.add(node);
    };
  }

  /** Two bodies read side by side can each find room for the same last places. */
  void requireRoom(Collection<String> nodes) {
    if (containsAll(nodes)) {
      return;
    }
    long fresh = nodes.stream().filter(node -> !names.contains(node)).count();
    if (fresh > 0 && names.size() + fresh > most) {
      throw new UnavailableException("other senders have just taken the last places for nodes");
    }
  }

  /** Takes places for all the nodes, or throws and takes none. */
  public synchronized void reserve(Collection<String> nodes) {
    requireRoom(nodes);
    addAll(nodes);
  }

  public boolean containsAll(Collection<String> nodes) {
    return names.containsAll(nodes);
  }

  public void addAll(Collection<String> nodes) {
    names.addAll(nodes);
  }

  /** A stream's earlier nodes have become known. Looking at one keeps a refusal quick. */
  private boolean dropApplied(Set<String> pending) {
    return !pending.isEmpty()
        && names.contains(pending.iterator().next())
        && pending.removeIf(names::contains)
        && names.size() + pending.size() < most;
  }
}
