package io.marquee.simulate.replay;

import io.marquee.forecast.Ranker;
import java.util.List;

/** The scores of one of the service's estimators. */
final class EngineScores implements Scores {
  private final Edges edges;
  private final EngineFeed feed;
  private final Ranker ranker;

  EngineScores(Stage stage, String spec) {
    edges = stage.edges();
    feed = new EngineFeed(stage, List.of(spec));
    ranker = feed.ranker(spec);
  }

  @Override
  public void observe(int row) {
    feed.observe(row);
  }

  @Override
  public double of(int edge, int key, long at) {
    return feed.key(ranker, edge, edges.video(edge, key), at);
  }

  @Override
  public int[] top(int edge, int count, long at) {
    return feed.top(ranker, edge, count, at);
  }

  @Override
  public long epoch(long at) {
    return ranker.epoch(at);
  }

  @Override
  public boolean drifts() {
    return ranker.drifts();
  }
}
