package io.marquee.simulate.replication.swarm;

import io.marquee.input.BadInputException;
import io.marquee.report.Figures;
import io.marquee.simulate.replication.network.NetworkSetup;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AliasMethodDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;

/** Every device, and the bookkeeping of what their disks hold. */
final class Devices {
  private final NetworkSetup setup;

  /** Consumers first, by their numbers, and then operators. */
  private final List<Device> devices = new ArrayList<>();

  private final DiscreteSampler byStorage;
  private final DiskSpace allReplicas;
  private final Set<SwarmVideo> replicated = new LinkedHashSet<>();

  Devices(NetworkSetup setup, UniformRandomProvider random) {
    this.setup = setup;
    long consumerRoom = setup.consumerStorage() - setup.replicaStorage();
    for (int i = 0; i < setup.consumers(); i++) {
      devices.add(
          new Device(
              i % setup.domains(),
              setup.consumerBandwidth(),
              consumerRoom,
              setup.replicaStorage()));
    }
    for (int i = 0; i < setup.operators(); i++) {
      devices.add(
          new Device(i % setup.domains(), setup.operatorBandwidth(), setup.operatorStorage(), 0));
    }
    this.byStorage =
        AliasMethodDiscreteSampler.of(
            random, devices.stream().mapToDouble(device -> device.initialDisk.free()).toArray());
    this.allReplicas = new DiskSpace(setup.consumers() * setup.replicaStorage());
  }

  List<Device> all() {
    return devices;
  }

  Device consumer(int number) {
    return devices.get(number);
  }

  /** The space that replicas take, over all devices. */
  DiskSpace allReplicas() {
    return allReplicas;
  }

  /** The videos that have replicas now. */
  List<SwarmVideo> replicatedVideos() {
    return List.copyOf(replicated);
  }

  /** Finds room for a new video: on the uploader, and on devices drawn by their storage. */
  void placeInitialCopies(SwarmVideo video, Device uploader) {
    for (int i = 0; i < setup.initialCopies(); i++) {
      Device device = i == 0 && hasRoom(uploader, video) ? uploader : drawWithRoom(video);
      device.initialDisk.take(video.size);
      video.initialCopies.add(new Copy(video, device, false));
      count(video, 1);
    }
  }

  boolean canAddReplica(SwarmVideo video, Device device) {
    return device.replicaDisk.free() >= video.size && video.copyOn(device) == null;
  }

  /** Takes the space for a replica, which serves no view until it is added to the holders. */
  Copy addReplica(SwarmVideo video, Device device) {
    Copy copy = new Copy(video, device, true);
    device.replicas.put(video, copy);
    device.replicaDisk.take(video.size);
    allReplicas.take(video.size);
    count(video, 1);
    return copy;
  }

  /** Stops a replica serving new views. It is deleted when those under way have ended. */
  void drop(Copy replica) {
    replica.video.removeHolder(replica);
    replica.isDropped = true;
    count(replica.video, -1);
    deleteIfUnused(replica);
  }

  /** Drops up to {@code count} of a video's whole replicas, the least busy first. */
  void dropIdlest(SwarmVideo video, int count) {
    for (int i = 0; i < count; i++) {
      Copy idlest = null;
      for (Copy holder : video.holders) {
        if (holder.isReplica && (idlest == null || holder.readers < idlest.readers)) {
          idlest = holder;
        }
      }
      if (idlest == null) {
        return;
      }
      drop(idlest);
    }
  }

  void finishReading(Copy copy) {
    copy.readers--;
    deleteIfUnused(copy);
  }

  private void deleteIfUnused(Copy copy) {
    if (copy.isDropped && copy.readers == 0) {
      copy.device.replicas.remove(copy.video);
      copy.device.replicaDisk.release(copy.video.size);
      allReplicas.release(copy.video.size);
    }
  }

  private void count(SwarmVideo video, int change) {
    video.copies += change;
    video.peakCopies = Math.max(video.peakCopies, video.copies);
    if (video.replicas() > 0) {
      replicated.add(video);
    } else {
      replicated.remove(video);
    }
  }

  private Device drawWithRoom(SwarmVideo video) {
    int drawn = byStorage.sample();
    for (int step = 0; step < devices.size(); step++) {
      Device device = devices.get((drawn + step) % devices.size());
      if (hasRoom(device, video)) {
        return device;
      }
    }
    throw new BadInputException(
        "the disks are full: after %d videos, one of %s has no room; raise consumer-gb or operator-gb"
            .formatted(video.number, Figures.bytes((double) video.size)));
  }

  private static boolean hasRoom(Device device, SwarmVideo video) {
    return device.initialDisk.free() >= video.size && video.copyOn(device) == null;
  }
}
