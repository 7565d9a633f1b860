package io.marquee.simulate.replication.swarm;

import java.util.ArrayList;
import java.util.List;

/** Non-collaborative caching: each viewer keeps what it watches, and evicts by its own LRU. */
public final class CachingScheme implements Scheme {
  private final Devices devices;

  public CachingScheme(Swarm swarm) {
    this.devices = swarm.devices();
  }

  @Override
  public void onRequest(View view) {
    if (view.video.copyOn(view.viewer) == null && makeRoom(view.viewer, view.video.size)) {
      view.kept = devices.addReplica(view.video, view.viewer);
    }
  }

  @Override
  public void review(SwarmVideo video) {
    // A cache lets go only when it needs the room.
  }

  /** Evicts nothing unless that frees enough. A copy in transfer, in or out, stays. */
  private boolean makeRoom(Device device, long size) {
    List<Copy> victims = new ArrayList<>();
    long free = device.replicaDisk.free();
    for (Copy copy : device.replicas.values()) {
      if (free >= size) {
        break;
      }
      if (copy.canServe() && copy.readers == 0) {
        victims.add(copy);
        free += copy.video.size;
      }
    }
    if (free < size) {
      return false;
    }
    victims.forEach(devices::drop);
    return true;
  }
}
