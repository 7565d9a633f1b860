package io.marquee.simulate.replication.swarm;

import io.marquee.place.replication.Measurements;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Where a video is, and what has been seen of its requests. */
final class SwarmVideo {
  final int number;
  final long size;
  final List<Copy> initialCopies = new ArrayList<>(2);

  /** The whole copies, which can serve a view. */
  final List<Copy> holders = new ArrayList<>(2);

  /** Views without sources that can still be on time, oldest first. */
  final Queue<View> waiting = new ArrayDeque<>(0);

  /** Views without sources that are past saving. */
  final Queue<View> overdue = new ArrayDeque<>(0);

  /** Whether its holders know that views wait for them. */
  boolean holdersAreAwaited;

  /** Copies of every kind, counting those on their way. */
  int copies;

  int peakCopies;

  private final double publishedAt;
  private double lastRequestAt;
  private int views;
  private int viewers;
  private int finishedViews;
  private double bitrateSum;

  SwarmVideo(int number, long size, double publishedAt) {
    this.number = number;
    this.size = size;
    this.publishedAt = publishedAt;
    this.lastRequestAt = publishedAt;
  }

  int replicas() {
    return copies - initialCopies.size();
  }

  boolean hasCopiesArriving() {
    return copies > holders.size();
  }

  /** Views that have been asked for and have not finished. */
  int viewers() {
    return viewers;
  }

  double lastRequestAt() {
    return lastRequestAt;
  }

  /** The device's copy, whole or not. Finding a replica counts as a use of it. */
  @Nullable Copy copyOn(Device device) {
    for (Copy copy : initialCopies) {
      if (copy.device.equals(device)) {
        return copy;
      }
    }
    return device.replicas.get(this);
  }

  void addHolder(Copy copy) {
    copy.holderIndex = holders.size();
    holders.add(copy);
  }

  void removeHolder(Copy copy) {
    Copy last = holders.remove(holders.size() - 1);
    if (!last.equals(copy)) {
      holders.set(copy.holderIndex, last);
      last.holderIndex = copy.holderIndex;
    }
    copy.holderIndex = -1;
  }

  void viewStarted() {
    views++;
    viewers++;
  }

  /** Called after the scheme has seen the request, so that it could measure the gap before. */
  void requestHandled(double now) {
    lastRequestAt = now;
  }

  void viewFinished(double bitrate) {
    viewers--;
    finishedViews++;
    bitrateSum += bitrate;
  }

  /** Hermes's measurements. Until a view has finished, the bitrate is taken to be a full link's. */
  Measurements measure(double now, double linkBandwidth) {
    double capacity = 0;
    double load = 0;
    for (Copy holder : holders) {
      capacity += holder.device.up.capacity;
      load += holder.device.up.load();
    }
    double lifetime = now - publishedAt;
    return new Measurements(
        (double) size,
        Math.max(0, capacity - load),
        load,
        viewers,
        copies,
        now - lastRequestAt,
        views,
        lifetime / Math.max(1, views),
        lifetime,
        finishedViews == 0 ? linkBandwidth : bitrateSum / finishedViews);
  }
}
