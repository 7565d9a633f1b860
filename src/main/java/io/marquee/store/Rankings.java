package io.marquee.store;

import io.marquee.forecast.Scoreboard;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What can be asked about demand. A null node means the fleet. Every call may block. */
public interface Rankings {
  /** The newest event time accepted, or zero before the first event. */
  long clock();

  /**
   * Ranks the videos of a node or the fleet. Before the first event, any node's ranking is empty.
   *
   * @throws io.marquee.input.BadInputException for an unknown node, or a time before the clock
   */
  Ranking top(Query query);

  /** The query's scores for those of some videos that are known, in no particular order. */
  List<Ranking.Item> items(Query query, Collection<String> videos);

  /** The requests that the query's estimator expects for all videos, the unseen included. */
  double volume(Query query);

  /** A video's scores, and its rank if it is in the query's top. */
  Standing standing(Query query, String video);

  /** What caches of {@code c} videos earned. */
  Scoreboard scoreboard(@Nullable String node, int c);

  /** Every node, by name. */
  List<NodeSummary> nodes();

  MeasuredDemand measure(@Nullable String node);
}
