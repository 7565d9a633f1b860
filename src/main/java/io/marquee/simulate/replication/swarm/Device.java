package io.marquee.simulate.replication.swarm;

import io.marquee.simulate.replication.network.Link;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** A consumer's gateway or an operator's small data centre, on a full-duplex link. */
final class Device {
  final int domain;
  final Link up;
  final Link down;
  final DiskSpace initialDisk;
  final DiskSpace replicaDisk;

  /** Its extra copies, whole or not, the least recently used first. */
  final Map<SwarmVideo, Copy> replicas = new LinkedHashMap<>(2, 0.75f, true);

  /** Videos with a view that waits for this device to have bandwidth. */
  final Set<SwarmVideo> awaitedBy = new LinkedHashSet<>();

  /** For each part of a view that it is sending, the rate that brings that part in on time. */
  final DoubleArrayList ratesOwed = new DoubleArrayList(0);

  /** How many new copies it is sending. */
  int feeding;

  Device(int domain, double bandwidth, long initialStorage, long replicaStorage) {
    this.domain = domain;
    this.up = new Link(bandwidth);
    this.down = new Link(bandwidth);
    this.initialDisk = new DiskSpace(initialStorage);
    this.replicaDisk = new DiskSpace(replicaStorage);
  }
}
