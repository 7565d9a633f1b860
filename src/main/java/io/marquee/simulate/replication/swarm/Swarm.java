package io.marquee.simulate.replication.swarm;

import io.marquee.simulate.replication.network.FairNetwork;
import io.marquee.simulate.replication.network.NetworkSetup;
import io.marquee.simulate.replication.swarm.Scheduler.Assignment;
import java.util.List;
import java.util.Queue;
import org.apache.commons.rng.UniformRandomProvider;

/** The devices at work: carries out uploads, views and the copies that a scheme asks for. */
public final class Swarm {
  private final NetworkSetup setup;
  private final Devices devices;
  private final Scheduler scheduler;
  private final UniformRandomProvider random;
  private final RunCounters counters;
  private final FairNetwork network = new FairNetwork();

  Swarm(
      NetworkSetup setup,
      Devices devices,
      Scheduler scheduler,
      UniformRandomProvider random,
      RunCounters counters) {
    this.setup = setup;
    this.devices = devices;
    this.scheduler = scheduler;
    this.random = random;
    this.counters = counters;
  }

  NetworkSetup setup() {
    return setup;
  }

  Devices devices() {
    return devices;
  }

  FairNetwork network() {
    return network;
  }

  double now() {
    return network.now();
  }

  /** What Hermes's classifiers see of a video at this moment. */
  double[] features(SwarmVideo video) {
    return video
        .measure(now(), setup.consumerBandwidth())
        .features(setup.bitrate(), setup.consumerBandwidth());
  }

  void upload(SwarmVideo video, Device uploader) {
    devices.placeInitialCopies(video, uploader);
    video.addHolder(video.initialCopies.get(0));
    CopyChain chain = new CopyChain(this, video.initialCopies.get(0));
    video.initialCopies.stream().skip(1).forEach(chain::append);
  }

  /** Starts a view now, or as soon as the scheduler finds it sources. */
  void serve(View view) {
    view.video.waiting.add(view);
    startWaitingViews(view.video);
  }

  Device randomConsumer() {
    return devices.consumer(random.nextInt(setup.consumers()));
  }

  void pushReplica(CopyChain chain, SwarmVideo video, Device device) {
    chain.append(devices.addReplica(video, device));
    counters.bytesPushed(video.size);
  }

  void send(Device from, Device to, long bytes, double reserved, Runnable onArrival) {
    network.send(
        from.up,
        to.down,
        bytes,
        reserved,
        () -> {
          counters.bytesArrived(bytes, from.domain != to.domain);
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

  private void wake(Device device) {
    if (!device.awaitedBy.isEmpty()) {
      List.copyOf(device.awaitedBy).forEach(this::startWaitingViews);
      device.awaitedBy.removeIf(video -> !video.holdersAreAwaited);
    }
  }

  /** Views that can still be on time go first: an overdue one is a violation whatever happens. */
  private void startWaitingViews(SwarmVideo video) {
    while (!video.waiting.isEmpty() || !video.overdue.isEmpty()) {
      Queue<View> queue = video.waiting.isEmpty() ? video.overdue : video.waiting;
      View view = queue.element();
      double rateNeeded = rateNeeded(view);
      if (Double.isInfinite(rateNeeded) && !video.waiting.isEmpty()) {
        video.overdue.add(video.waiting.remove());
        continue;
      }
      Assignment sources = scheduler.choose(view, rateNeeded);
      if (sources == null) {
        awaitBandwidth(view);
        return;
      }
      start(queue.remove(), sources);
    }
    video.holdersAreAwaited = false;
  }

  private static void awaitBandwidth(View view) {
    SwarmVideo video = view.video;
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

  private void start(View view, Assignment sources) {
    int parts = sources.copies().size();
    long size = view.video.size;
    view.partsLeft = parts;
    counters.viewStarted(parts);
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
    devices.finishReading(source);
    if (--view.partsLeft == 0) {
      double bitrate = (double) view.video.size * Byte.SIZE / (now() - view.requestedAt);
      view.video.viewFinished(bitrate);
      counters.viewFinished(view, bitrate);
      if (view.kept != null) {
        copyArrived(view.kept);
      }
    }
  }
}
