package io.marquee.metrics;

import io.marquee.config.MetricSettings;
import java.util.HashSet;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Bounds the metric series: the first nodes seen get a label of their own, the rest share one. */
@Component
final class NodeLabels {
  static final String FLEET = "(fleet)";
  static final String OTHERS = "(other)";

  private final int limit;
  private final Set<String> labelled = new HashSet<>();

  NodeLabels(MetricSettings settings) {
    this.limit = settings.maxNodeLabels();
  }

  /** Whether a node has series of its own, which it is given now if there is room. */
  boolean isLabelled(String node) {
    String label = of(node);
    return !label.equals(OTHERS) && !label.equals(FLEET);
  }

  synchronized String of(String node) {
    if (labelled.size() < limit) {
      labelled.add(node);
    }
    return labelled.contains(node) ? node : OTHERS;
  }
}
