package io.marquee.simulate.replication.swarm;

import io.marquee.job.Progress;
import io.marquee.simulate.replication.demand.RequestSchedule;
import io.marquee.simulate.replication.demand.RequestSchedule.NewVideo;
import io.marquee.simulate.replication.network.NetworkSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** One workload played under one scheme, until the last transfer has ended. */
public final class SwarmRun {
  /** Seconds between reviews of the videos that have replicas. */
  static final double REVIEW_INTERVAL = 5;

  private static final int STEPS_PER_UPDATE = 512;

  /** A scheme, made anew for each run, and how its views find their sources. */
  public record Design(String name, SchedulerKind scheduling, Function<Swarm, Scheme> scheme) {}

  final RequestSchedule requests;
  final Devices devices;
  final RunCounters counters;
  final List<SwarmVideo> videos = new ArrayList<>();

  private final String name;
  private final Progress progress;
  private final Swarm swarm;
  private final Scheme scheme;
  private int nextView;
  private int steps;

  private SwarmRun(NetworkSetup setup, RequestSchedule requests, Design design, Progress progress) {
    this.requests = requests;
    this.name = design.name();
    this.progress = progress;
    // The devices draw from their own stream, so that every scheme starts from the same placement.
    this.devices = new Devices(setup, stream(requests.seed(), 1));
    this.counters = new RunCounters(requests.viewCount());
    UniformRandomProvider random = stream(requests.seed(), 2);
    this.swarm =
        new Swarm(setup, devices, design.scheduling().scheduler(setup, random), random, counters);
    this.scheme = design.scheme().apply(swarm);
  }

  public static SwarmRun play(
      NetworkSetup setup, RequestSchedule requests, Design design, Progress progress) {
    SwarmRun run = new SwarmRun(setup, requests, design, progress);
    run.playRequests();
    run.drain();
    return run;
  }

  /** One of a seed's independent streams of random numbers. */
  public static UniformRandomProvider stream(long seed, int number) {
    return RandomSource.XO_RO_SHI_RO_128_PP.create(seed + ((long) number << 56));
  }

  private void playRequests() {
    while (true) {
      double uploadAt = nextUploadTime();
      double viewAt = nextViewTime();
      double reviewAt = counters.replicaBytes.size() * REVIEW_INTERVAL;
      double time = Math.min(reviewAt, Math.min(uploadAt, viewAt));
      if (time > requests.duration()) {
        return;
      }
      runUntil(time);
      if (time == uploadAt) {
        upload();
      } else if (time == viewAt) {
        view();
      } else {
        review();
      }
    }
  }

  private void drain() {
    while (!swarm.network().isIdle()) {
      runUntil(swarm.network().nextArrival());
    }
    // A view left waiting would pass for a local one, and flatter the scheme.
    if (videos.stream().anyMatch(video -> video.viewers() > 0)) {
      throw new IllegalStateException(name + " left a view waiting on an idle network");
    }
  }

  private void runUntil(double time) {
    if (steps++ % STEPS_PER_UPDATE == 0) {
      progress.update("simulating " + name, (double) nextView / Math.max(1, requests.viewCount()));
    }
    swarm.network().runUntil(time);
  }

  private double nextUploadTime() {
    return videos.size() < requests.uploads().size()
        ? requests.uploads().get(videos.size()).time()
        : Double.POSITIVE_INFINITY;
  }

  private double nextViewTime() {
    return nextView < requests.viewCount()
        ? requests.viewTimes()[nextView]
        : Double.POSITIVE_INFINITY;
  }

  private void upload() {
    NewVideo upload = requests.uploads().get(videos.size());
    SwarmVideo video = new SwarmVideo(videos.size(), upload.size(), upload.publishedAt());
    videos.add(video);
    swarm.upload(video, devices.consumer(upload.consumer()));
  }

  private void view() {
    int number = nextView++;
    SwarmVideo video = videos.get(requests.viewedVideos()[number]);
    Device viewer = devices.consumer(requests.viewers()[number]);
    Copy own = video.copyOn(viewer);
    if (own != null && (own.canServe() || own.isDropped)) {
      return;
    }
    View view = new View(number, video, viewer, swarm.now());
    video.viewStarted();
    scheme.onRequest(view);
    video.requestHandled(swarm.now());
    swarm.serve(view);
  }

  private void review() {
    counters.replicaBytes.add(devices.allReplicas().used());
    for (SwarmVideo video : devices.replicatedVideos()) {
      if (swarm.now() - video.lastRequestAt() >= REVIEW_INTERVAL) {
        scheme.review(video);
      }
    }
  }
}
