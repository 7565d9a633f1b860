package io.marquee.simulate.replication.swarm;

import io.marquee.simulate.replication.network.NetworkSetup;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** No coordination: every view starts at once, from holders drawn at random. */
final class RandomScheduler implements Scheduler {
  private final int maxSources;
  private final UniformRandomProvider random;

  RandomScheduler(NetworkSetup setup, UniformRandomProvider random) {
    this.maxSources = setup.maxSources();
    this.random = random;
  }

  @Override
  public Assignment choose(View view, double rateNeeded) {
    List<Copy> holders = view.video.holders;
    if (holders.size() <= maxSources) {
      return new Assignment(List.copyOf(holders), 0, 0);
    }
    List<Copy> drawn = new ArrayList<>(maxSources);
    while (drawn.size() < maxSources) {
      Copy holder = holders.get(random.nextInt(holders.size()));
      if (!drawn.contains(holder)) {
        drawn.add(holder);
      }
    }
    return new Assignment(drawn, 0, 0);
  }
}
