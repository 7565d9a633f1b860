package io.marquee.simulate.replication.swarm;

import io.marquee.event.Micros;
import io.marquee.forecast.Interval;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import io.marquee.place.replication.ForecastRule;
import io.marquee.place.replication.Hermes;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/** The plain rule of live plans, fed by the service's own {@code auto} forecaster. */
public final class RuleScheme implements Scheme {
  /** Short, because a video goes from nothing to its peak at once. Chosen on seeds 101 to 108. */
  public static final Duration DEFAULT_PERIOD = Duration.ofSeconds(5);

  private static final String FORECASTER = "auto";

  /** A longer chain would keep its last replica waiting. */
  private static final int LONGEST_CHAIN = Hermes.DEFAULT_STEP;

  private final Swarm swarm;
  private final ReplicaPusher pusher;
  private final ForecastRule rule;
  private final long period;
  private final Popularity engine;
  private final Ranker forecaster;
  private final int node;

  public RuleScheme(Swarm swarm, Duration period, double utilisation) {
    this.swarm = swarm;
    this.pusher = new ReplicaPusher(swarm);
    this.rule = new ForecastRule(swarm.setup().consumerBandwidth(), utilisation);
    this.period = Micros.of(period);
    this.engine = new Popularity(List.of(FORECASTER), tuning(period), 1);
    this.forecaster = engine.ranker(FORECASTER);
    this.node = engine.demand().internNode("coordinator");
  }

  @Override
  public void onRequest(View view) {
    engine.record(node, numberOf(view.video), now(), 1);
    review(view.video);
  }

  @Override
  public void review(SwarmVideo video) {
    int wanted = rule.copiesFor(upperBandwidth(video));
    pusher.topUp(video, wanted - video.copies, LONGEST_CHAIN);
    // A forecast knows nothing of a backlog, so copies stay while any viewer waits for one.
    if (video.waiting.isEmpty() && video.overdue.isEmpty()) {
      swarm.devices().dropIdlest(video, video.copies - wanted);
    }
  }

  private double upperBandwidth(SwarmVideo video) {
    double expected = forecaster.score(forecaster.key(node, numberOf(video), now(), period), now());
    Interval likely = Objects.requireNonNull(forecaster.interval(expected, period));
    return (double) likely.high() * video.size * Byte.SIZE / Micros.toSeconds((double) period);
  }

  private int numberOf(SwarmVideo video) {
    return engine.demand().videos().intern(Integer.toString(video.number));
  }

  private long now() {
    return Micros.DAY + Math.round(swarm.now() * Micros.SECOND);
  }

  /** No request comes late here, so a period closes as it ends. */
  private static Tuning tuning(Duration period) {
    Tuning usual = Tuning.DEFAULT;
    return new Tuning(period, Duration.ZERO, usual.mipdK(), usual.lrfuHalfLife(), usual.ewmaP());
  }
}
