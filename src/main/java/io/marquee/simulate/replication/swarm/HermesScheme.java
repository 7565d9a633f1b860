package io.marquee.simulate.replication.swarm;

import io.marquee.place.replication.Action;
import io.marquee.place.replication.Hermes;

/** Hermes: the classifiers judge each request, and an increase pushes {@code step} replicas. */
public final class HermesScheme implements Scheme {
  private final Swarm swarm;
  private final ReplicaPusher pusher;
  private final Hermes hermes;
  private final int step;

  public HermesScheme(Swarm swarm, Hermes hermes, int step) {
    this.swarm = swarm;
    this.pusher = new ReplicaPusher(swarm);
    this.hermes = hermes;
    this.step = step;
  }

  @Override
  public void onRequest(View view) {
    act(view.video, 1);
  }

  @Override
  public void review(SwarmVideo video) {
    act(video, Scheme.halfOfReplicas(video));
  }

  private void act(SwarmVideo video, int dropOnDecrease) {
    Action action = hermes.decide(swarm.features(video));
    if (action == Action.INCREASE) {
      pusher.push(video, step);
    } else if (action == Action.DECREASE) {
      swarm.devices().dropIdlest(video, dropOnDecrease);
    }
  }
}
