package io.marquee.place.replication;

import io.marquee.place.request.Live;
import io.marquee.report.Figures;
import java.util.Objects;

/**
 * Asks Hermes about a video, and again about each new number of copies until it is content, as
 * request after request would in the simulation.
 */
record HermesAdviser(Hermes hermes, int step, ReplicationLimits limits) implements Adviser {
  @Override
  public Recommendation advise(ReplicatedVideo title, Live.Outlook outlook) {
    Subject subject = new Subject(title, viewers(title, outlook));
    int present = Math.max(1, title.replicas());
    int replicas = settle(subject, present);
    double needed = subject.viewers() * title.bitrate();
    String reason =
        "its %s viewers need %s; Hermes finds the video %s, and settles on %d"
            .formatted(
                Figures.count(subject.viewers()),
                Bandwidth.format(needed),
                hermes.isPopular(features(subject, present)) ? "popular" : "not popular",
                replicas);
    // A classifier can be wrong on a network unlike the one it learned on; arithmetic cannot.
    int least = new ForecastRule(limits.cacheBandwidth(), 1).copiesFor(needed);
    return replicas >= least
        ? new Recommendation(replicas, reason)
        : new Recommendation(least, reason + ", which could not carry them");
  }

  private int settle(Subject subject, int present) {
    int replicas = present;
    while (replicas <= limits.mostReplicas() && decide(subject, replicas) == Action.INCREASE) {
      replicas += step;
    }
    while (replicas <= present
        && replicas > 1
        && decide(subject, replicas) == Action.DECREASE
        && decide(subject, replicas - 1) != Action.INCREASE) {
      replicas--;
    }
    return replicas;
  }

  private record Subject(ReplicatedVideo title, double viewers) {}

  /** By Little's law, unless the caller counted them. */
  private double viewers(ReplicatedVideo title, Live.Outlook outlook) {
    double perSecond = outlook.expected() / ReplicationLimits.seconds(limits.horizon());
    return Objects.requireNonNullElse(
        observed(title).viewers(), perSecond * title.bitsPerView() / title.bitrate());
  }

  private Action decide(Subject subject, int replicas) {
    return hermes.decide(features(subject, replicas));
  }

  /** Other videos keep each cache as busy as now; this one's viewers spread over the copies. */
  private double[] features(Subject subject, int replicas) {
    ReplicatedVideo title = subject.title();
    ReplicatedVideo.Observed seen = observed(title);
    double ownLoad = Math.min(seen.load(), subject.viewers() * title.bitrate());
    double load = ownLoad + (seen.load() - ownLoad) * replicas / Math.max(1, title.replicas());
    Measurements measurements =
        new Measurements(
            title.bitsPerView() / Byte.SIZE,
            Math.max(0, replicas * limits.cacheBandwidth() - load),
            load,
            subject.viewers(),
            replicas,
            seen.sinceLastRequest(),
            seen.views(),
            seen.age() / Math.max(1, seen.views()),
            seen.age(),
            seen.averageBitrate());
    return measurements.features(title.bitrate(), limits.cacheBandwidth());
  }

  private static ReplicatedVideo.Observed observed(ReplicatedVideo title) {
    return Objects.requireNonNull(title.observed());
  }
}
