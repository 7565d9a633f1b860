package io.marquee.simulate.replication;

import io.marquee.simulate.replication.Scheduler.Sources;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import org.apache.commons.rng.UniformRandomProvider;

/** The devices at work: carries out uploads, views and the copies that a scheme asks for. */
final class Swarm {
  /** How many random consumers are tried for each pushed replica. */
  private static final int CANDIDATES = 8;

  private final NetworkSetup setup;
  private final Fleet fleet;
  private final Scheduler scheduler;
  private final UniformRandomProvider random;
  private final Tally tally;
  private final FairNetwork network = new FairNetwork();

  Swarm(
      NetworkSetup setup,
      Fleet fleet,
      Scheduler scheduler,
      UniformRandomProvider random,
      Tally tally) {
    this.setup = setup;
    this.fleet = fleet;
    this.scheduler = scheduler;
    this.random = random;
    this.tally = tally;
  }

  NetworkSetup setup() {
    return setup;
  }

  Fleet fleet() {
    return fleet;
  }

  FairNetwork network() {
    return network;
  }

  double now() {
    return network.now();
  }

  /** What Hermes's classifiers see of a video at this moment. */
  double[] features(Video video) {
    return video
        .measure(now(), setup.consumerBandwidth())
        .features(setup.bitrate(), setup.consumerBandwidth());
  }

  void upload(Video video, Device uploader) {
    fleet.placeInitialCopies(video, uploader);
    video.addHolder(video.initialCopies.get(0));
    CopyChain.start(this, video.initialCopies);
  }

  /** Starts a view now, or as soon as the scheduler finds it sources. */
  void serve(View view) {
    view.video.waiting.add(view);
    startWaitingViews(view.video);
  }

  /**
   * Sends up to {@code count} replicas down a chain of idle consumers. Does nothing if that would
   * take the last holder away from the viewers: the scheme will ask again if it still needs them.
   */
  void push(Video video, int count) {
    List<Copy> free = video.holders.stream().filter(copy -> copy.device.feeding == 0).toList();
    if (free.size() < Math.min(2, video.holders.size())) {
      return;
    }
    List<Copy> stages = new ArrayList<>();
    stages.add(
        free.stream()
            .max(Comparator.comparingDouble(copy -> copy.device.up.nextShare()))
            .orElseThrow());
    for (int i = 0; i < count; i++) {
      addStage(video, stages);
    }
    CopyChain.start(this, stages);
  }

  void send(Device from, Device to, long bytes, double reserved, Runnable onArrival) {
    network.send(
        from.up,
        to.down,
        bytes,
        reserved,
        () -> {
          tally.bytesArrived(bytes, from.domain != to.domain);
          onArrival.run();
          wake(from);
          wake(to);
        });
  }

  void copyArrived(Copy copy) {
    copy.video.addHolder(copy);
    if (copy.video.holdersAreAwaited) {
      copy.device.awaitedBy.add(copy.video);
    }
    startWaitingViews(copy.video);
  }

  private void addStage(Video video, List<Copy> stages) {
    Device idlest = null;
    for (int i = 0; i < CANDIDATES && (idlest == null || transfers(idlest) > 0); i++) {
      Device device = fleet.consumer(random.nextInt(setup.consumers()));
      if (fleet.canAddReplica(video, device)
          && (idlest == null || transfers(device) < transfers(idlest))) {
        idlest = device;
      }
    }
    if (idlest != null) {
      stages.add(fleet.addReplica(video, idlest));
      tally.bytesPushed(video.size);
    }
  }

  private static int transfers(Device device) {
    return device.up.flows.size() + device.down.flows.size() + device.feeding;
  }

  private void wake(Device device) {
    if (!device.awaitedBy.isEmpty()) {
      List.copyOf(device.awaitedBy).forEach(this::startWaitingViews);
      device.awaitedBy.removeIf(video -> !video.holdersAreAwaited);
    }
  }

  /** Views that can still be on time go first: an overdue one is a violation whatever happens. */
  private void startWaitingViews(Video video) {
    while (!video.waiting.isEmpty() || !video.overdue.isEmpty()) {
      Queue<View> queue = video.waiting.isEmpty() ? video.overdue : video.waiting;
      View view = queue.element();
      double rateNeeded = rateNeeded(view);
      if (Double.isInfinite(rateNeeded) && !video.waiting.isEmpty()) {
        video.overdue.add(video.waiting.remove());
        continue;
      }
      Sources sources = scheduler.choose(view, rateNeeded);
      if (sources == null) {
        awaitBandwidth(view);
        return;
      }
      start(queue.remove(), sources);
    }
    video.holdersAreAwaited = false;
  }

  private static void awaitBandwidth(View view) {
    Video video = view.video;
    view.viewer.awaitedBy.add(video);
    if (!video.holdersAreAwaited) {
      video.holdersAreAwaited = true;
      video.holders.forEach(holder -> holder.device.awaitedBy.add(video));
    }
  }

  private double rateNeeded(View view) {
    double allowed = setup.timeAllowed(view.video.size);
    double left = allowed - (now() - view.requestedAt);
    double rate = setup.bitrate() * (allowed / left);
    return left > 0 && rate <= view.viewer.down.capacity ? rate : Double.POSITIVE_INFINITY;
  }

  private void start(View view, Sources sources) {
    int parts = sources.copies().size();
    long size = view.video.size;
    view.partsLeft = parts;
    tally.viewStarted(parts);
    for (int part = 0; part < parts; part++) {
      Copy source = sources.copies().get(part);
      source.readers++;
      long bytes = size * (part + 1) / parts - size * part / parts;
      double owed = sources.owed() / parts;
      if (owed > 0) {
        source.device.ratesOwed.add(owed);
      }
      double reserved = sources.reserved() / parts;
      send(source.device, view.viewer, bytes, reserved, () -> partArrived(view, source, owed));
    }
  }

  private void partArrived(View view, Copy source, double owed) {
    source.device.ratesOwed.rem(owed);
    fleet.finishReading(source);
    if (--view.partsLeft == 0) {
      double bitrate = (double) view.video.size * Byte.SIZE / (now() - view.requestedAt);
      view.video.viewFinished(bitrate);
      tally.viewFinished(view, bitrate);
      if (view.kept != null) {
        copyArrived(view.kept);
      }
    }
  }
}
