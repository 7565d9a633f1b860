package io.marquee.web;

import java.util.HashSet;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Bounds the metric series: the first nodes seen get a label of their own, the rest share one. */
@Component
final class NodeLabels {
  static final String OTHERS = "(other)";

  private final int limit;
  private final Set<String> labelled = new HashSet<>();

  NodeLabels(MetricSettings settings) {
    this.limit = settings.maxNodeLabels();
  }

  synchronized String of(String node) {
    if (labelled.size() < limit) {
      labelled.add(node);
    }
    return labelled.contains(node) ? node : OTHERS;
  }
}
