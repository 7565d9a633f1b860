package io.marquee.web;

import io.marquee.event.Micros;
import io.marquee.store.LiveState;
import io.marquee.store.NodeSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Gauges for each node that has a label. Which series exist depends on the state, so they are
 * brought up to date on the way into each scrape.
 */
@Component
final class NodeMetrics implements WebFilter {
  private static final String FLEET = "(fleet)";

  private final LiveState state;
  private final NodeLabels labels;
  private final int c;
  private final Series lastEvent;
  private final Series hitRatio;
  private final Series byteHitRatio;
  private final Series edgeByteHitRatio;

  private record Series(MultiGauge gauge, List<MultiGauge.Row<?>> rows) {
    Series(MeterRegistry registry, String name, String description) {
      this(MultiGauge.builder(name).description(description).register(registry), new ArrayList<>());
    }

    void add(Tags tags, @Nullable Double value) {
      if (value != null) {
        rows.add(MultiGauge.Row.of(tags, value));
      }
    }

    void publish() {
      gauge.register(List.copyOf(rows), true);
      rows.clear();
    }
  }

  NodeMetrics(
      LiveState state, NodeLabels labels, ScoreboardSettings settings, MeterRegistry registry) {
    this.state = state;
    this.labels = labels;
    this.c = settings.gaugeC();
    this.lastEvent =
        new Series(
            registry, "marquee.node.last.event.seconds", "A node's newest request, since 1970");
    this.hitRatio =
        new Series(
            registry, "marquee.scoreboard.hit.ratio", "What a top c earned lately, by views");
    this.byteHitRatio =
        new Series(
            registry, "marquee.scoreboard.byte.hit.ratio", "What a top c earned lately, by bytes");
    this.edgeByteHitRatio =
        new Series(
            registry, "marquee.edge.byte.hit.ratio", "The hit ratio that an edge's logs report");
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    return exchange.getRequest().getPath().value().endsWith("/actuator/prometheus")
        ? Blocking.call(this::refresh).then(chain.filter(exchange))
        : chain.filter(exchange);
  }

  private synchronized boolean refresh() {
    addScores(null, FLEET);
    for (NodeSummary node : state.nodes()) {
      String label = labels.of(node.node());
      if (!label.equals(NodeLabels.OTHERS) && !label.equals(FLEET)) {
        lastEvent.add(
            Tags.of("node", label), Micros.toSeconds((double) Micros.of(node.lastEventAt())));
        addScores(node.node(), label);
      }
    }
    List.of(lastEvent, hitRatio, byteHitRatio, edgeByteHitRatio).forEach(Series::publish);
    return true;
  }

  private void addScores(@Nullable String node, String label) {
    ScoreboardResponse board = ScoreboardResponse.of(node, c, state.scoreboard(node, c));
    List<ScoreboardResponse.Earned> all = new ArrayList<>(board.estimators());
    if (board.best() != null) {
      all.add(board.best());
    }
    for (ScoreboardResponse.Earned earned : all) {
      Tags tags = Tags.of("node", label, "estimator", earned.estimator(), "c", String.valueOf(c));
      hitRatio.add(tags, earned.hitRatio());
      byteHitRatio.add(tags, earned.byteHitRatio());
    }
    if (board.edge() != null) {
      edgeByteHitRatio.add(Tags.of("node", label), board.edge().byteHitRatio());
    }
  }
}
