package io.marquee.simulate.replication.swarm;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sends replicas to idle consumers, down chains. It may make fewer than it is asked for. */
final class ReplicaPusher {
  /** How many random consumers are tried for each replica. */
  private static final int CANDIDATES = 8;

  private final Swarm swarm;
  private final Map<SwarmVideo, CopyChain> newestChains = new HashMap<>();

  ReplicaPusher(Swarm swarm) {
    this.swarm = swarm;
  }

  /** Starts one chain of {@code count}, unless that would take the last holder from the viewers. */
  void push(SwarmVideo video, int count) {
    CopyChain chain = newChain(video);
    for (int i = 0; chain != null && i < count; i++) {
      extend(chain, video);
    }
  }

  /**
   * Adds replicas that are asked for a few at a time. They join a chain under way until it is
   * {@code longest}, or else each would tie up a holder of its own.
   */
  void topUp(SwarmVideo video, int count, int longest) {
    for (int i = 0; i < count; i++) {
      CopyChain chain = newestChains.get(video);
      if (chain == null || chain.isFinished() || chain.length() >= longest) {
        chain = newChain(video);
      }
      if (chain == null || !extend(chain, video)) {
        return;
      }
      newestChains.put(video, chain);
    }
  }

  private @Nullable CopyChain newChain(SwarmVideo video) {
    List<Copy> free = video.holders.stream().filter(copy -> copy.device.feeding == 0).toList();
    if (free.size() < Math.min(2, video.holders.size())) {
      return null;
    }
    Comparator<Copy> bySpare = Comparator.comparingDouble(copy -> copy.device.up.nextShare());
    return new CopyChain(swarm, free.stream().max(bySpare).orElseThrow());
  }

  private boolean extend(CopyChain chain, SwarmVideo video) {
    Device idlest = null;
    for (int i = 0; i < CANDIDATES && (idlest == null || transfers(idlest) > 0); i++) {
      Device device = swarm.randomConsumer();
      if (swarm.devices().canAddReplica(video, device)
          && (idlest == null || transfers(device) < transfers(idlest))) {
        idlest = device;
      }
    }
    if (idlest != null) {
      swarm.pushReplica(chain, video, idlest);
    }
    return idlest != null;
  }

  private static int transfers(Device device) {
    return device.up.flows.size() + device.down.flows.size() + device.feeding;
  }
}
