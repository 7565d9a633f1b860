package io.marquee.simulate.replication.swarm;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.place.replication.Action;
import io.marquee.place.replication.Example;
import io.marquee.simulate.replication.network.NetworkSetup;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * AREN: compares the bandwidth that a video's viewers reserve with what its copies could send.
 * Above one threshold the next viewer keeps a replica; below another a replica goes.
 */
public final class ArenScheme implements Scheme {
  /** Shares of the copies' bandwidth. */
  public record Thresholds(double low, double high) {
    /** Chosen on seeds 101 to 108, which no published figure uses. */
    public static final Thresholds DEFAULT = new Thresholds(0.05, 0.2);

    public Thresholds {
      if (low >= high) {
        throw new BadInputException("AREN's low threshold must be below its high one");
      }
    }

    public static Thresholds read(Spec spec) {
      return new Thresholds(
          spec.decimal("low", DEFAULT.low(), 0, 1), spec.decimal("high", DEFAULT.high(), 0, 1));
    }
  }

  private final Swarm swarm;
  private final Thresholds thresholds;
  private final @Nullable Consumer<Example> learner;

  /** The {@code learner}, if any, is shown every decision. */
  public ArenScheme(Swarm swarm, Thresholds thresholds, @Nullable Consumer<Example> learner) {
    this.swarm = swarm;
    this.thresholds = thresholds;
    this.learner = learner;
  }

  @Override
  public void onRequest(View view) {
    Action action = decide(view.video);
    if (action == Action.INCREASE && swarm.devices().canAddReplica(view.video, view.viewer)) {
      view.kept = swarm.devices().addReplica(view.video, view.viewer);
    } else if (action == Action.DECREASE) {
      swarm.devices().dropIdlest(view.video, 1);
    }
  }

  @Override
  public void review(SwarmVideo video) {
    if (decide(video) == Action.DECREASE) {
      swarm.devices().dropIdlest(video, Scheme.halfOfReplicas(video));
    }
  }

  private Action decide(SwarmVideo video) {
    NetworkSetup setup = swarm.setup();
    double reservedShare =
        video.viewers() * setup.bitrate() / (video.copies * setup.consumerBandwidth());
    Action action = Action.KEEP;
    if (reservedShare > thresholds.high()) {
      action = Action.INCREASE;
    } else if (reservedShare < thresholds.low() && video.replicas() > 0) {
      action = Action.DECREASE;
    }
    if (learner != null) {
      boolean popular = video.replicas() > 0 || action == Action.INCREASE;
      learner.accept(new Example(swarm.features(video), popular, action));
    }
    return action;
  }
}
