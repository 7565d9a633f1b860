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

  /** Unlike the other questions, this takes any node. It is asked often, so should be cheap. */
  default Watermark watermark(@Nullable String node) {
    List<NodeSummary> all = nodes();
    List<NodeSummary> own = all.stream().filter(each -> each.node().equals(node)).toList();
    return new Watermark(
        clock(),
        !(node == null ? all : own).isEmpty(),
        (own.isEmpty() ? all : own).stream().mapToLong(NodeSummary::requests).sum());
  }

  MeasuredDemand measure(@Nullable String node);
}
