package io.marquee.web;

import io.marquee.event.Micros;
import io.marquee.input.UnavailableException;
import io.marquee.store.Backend;
import io.marquee.store.Blueprint;
import io.marquee.store.NodeSummary;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import io.marquee.store.Rankings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Gauges of the rankings and what they earn, for the fleet and each node that has a label. Which
 * series exist depends on the state, so they are brought up to date on the way into each scrape.
 */
@Component
final class AdviceMetrics implements WebFilter {
  private static final String FLEET = "(fleet)";

  private final Backend backend;
  private final NodeLabels labels;
  private final int c;
  private final int topVideos;
  private final Churn churn;
  private final Series churnRatio;
  private final Series topVideo;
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

  AdviceMetrics(
      Backend backend,
      NodeLabels labels,
      ScoreboardSettings settings,
      MetricSettings metrics,
      Blueprint blueprint,
      Environment environment,
      MeterRegistry registry) {
    this.backend = backend;
    this.labels = labels;
    this.c = settings.gaugeC();
    this.topVideos = metrics.topVideos(Server.isDemo(environment));
    this.churn = new Churn(Micros.of(blueprint.tuning().period()));
    this.churnRatio =
        new Series(
            registry,
            "marquee.top.churn.ratio",
            "The share of the fleet's top c that is new in the last period");
    this.topVideo =
        new Series(
            registry,
            "marquee.top.expected.requests",
            "What auto expects for the fleet's top videos");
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

  /** While part of a cluster is away there are none of these series, rather than wrong ones. */
  private synchronized boolean refresh() {
    try {
      return backend.ask(this::addAll).value();
    } catch (UnavailableException away) {
      return false;
    } finally {
      List.of(churnRatio, topVideo, lastEvent, hitRatio, byteHitRatio, edgeByteHitRatio)
          .forEach(Series::publish);
    }
  }

  private boolean addAll(Rankings state) {
    addTop(state.top(new Query(null, "auto", Math.max(c, topVideos))));
    addScores(state, null, FLEET);
    for (NodeSummary node : state.nodes()) {
      String label = labels.of(node.node());
      if (!label.equals(NodeLabels.OTHERS) && !label.equals(FLEET)) {
        lastEvent.add(
            Tags.of("node", label), Micros.toSeconds((double) Micros.of(node.lastEventAt())));
        addScores(state, node.node(), label);
      }
    }
    return true;
  }

  private void addTop(Ranking top) {
    Set<String> videos =
        top.items().stream().limit(c).map(Ranking.Item::video).collect(Collectors.toSet());
    churnRatio.add(Tags.of("c", String.valueOf(c)), churn.of(top.at(), videos));
    top.items().stream()
        .limit(topVideos)
        .forEach(item -> topVideo.add(Tags.of("video", item.video()), item.score()));
  }

  private void addScores(Rankings state, @Nullable String node, String label) {
    ScoreboardResponse board =
        ScoreboardResponse.of(node, c, new Backend.Answer<>(state.scoreboard(node, c), null));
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
