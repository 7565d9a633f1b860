package io.marquee.simulate.replication;

import io.marquee.job.Progress;
import io.marquee.simulate.replication.Requests.Upload;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** One workload played under one scheme, until the last transfer has ended. */
final class Run {
  /** Seconds between reviews of the videos that have replicas. */
  static final double REVIEW_INTERVAL = 5;

  private static final int STEPS_PER_UPDATE = 512;

  /** A scheme, made anew for each run, and how its views find their sources. */
  record Design(String name, Scheduling scheduling, Function<Swarm, Scheme> scheme) {}

  final Requests requests;
  final Fleet fleet;
  final Tally tally;
  final List<Video> videos = new ArrayList<>();

  private final String name;
  private final Progress progress;
  private final Swarm swarm;
  private final Scheme scheme;
  private int nextView;
  private int steps;

  private Run(NetworkSetup setup, Requests requests, Design design, Progress progress) {
    this.requests = requests;
    this.name = design.name();
    this.progress = progress;
    // The fleet draws from its own stream, so that every scheme starts from the same placement.
    this.fleet = new Fleet(setup, stream(requests.seed(), 1));
    this.tally = new Tally(requests.viewCount());
    UniformRandomProvider random = stream(requests.seed(), 2);
    this.swarm =
        new Swarm(setup, fleet, design.scheduling().scheduler(setup, random), random, tally);
    this.scheme = design.scheme().apply(swarm);
  }

  static Run play(NetworkSetup setup, Requests requests, Design design, Progress progress) {
    Run run = new Run(setup, requests, design, progress);
    run.playRequests();
    run.drain();
    return run;
  }

  /** One of a seed's independent streams of random numbers. */
  static UniformRandomProvider stream(long seed, int number) {
    return RandomSource.XO_RO_SHI_RO_128_PP.create(seed + ((long) number << 56));
  }

  private void playRequests() {
    while (true) {
      double uploadAt = nextUploadTime();
      double viewAt = nextViewTime();
      double reviewAt = tally.replicaBytes.size() * REVIEW_INTERVAL;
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
    Upload upload = requests.uploads().get(videos.size());
    Video video = new Video(videos.size(), upload.size(), upload.publishedAt());
    videos.add(video);
    swarm.upload(video, fleet.consumer(upload.consumer()));
  }

  private void view() {
    int number = nextView++;
    Video video = videos.get(requests.viewedVideos()[number]);
    Device viewer = fleet.consumer(requests.viewers()[number]);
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
    tally.replicaBytes.add(fleet.allReplicas().used());
    for (Video video : fleet.replicatedVideos()) {
      if (swarm.now() - video.lastRequestAt() >= REVIEW_INTERVAL) {
        scheme.review(video);
      }
    }
  }
}
