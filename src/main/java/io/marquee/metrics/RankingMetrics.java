package io.marquee.metrics;

import io.marquee.config.DemoMode;
import io.marquee.config.MetricSettings;
import io.marquee.config.ScoreboardSettings;
import io.marquee.event.Micros;
import io.marquee.forecast.Scoreboard;
import io.marquee.input.UnavailableException;
import io.marquee.service.HitRatios;
import io.marquee.store.Backend;
import io.marquee.store.Blueprint;
import io.marquee.store.NodeSummary;
import io.marquee.store.Query;
import io.marquee.store.Ranking;
import io.marquee.store.Rankings;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Gauges of the rankings and what they earn, for the fleet and each node that has a label. */
@Component
final class RankingMetrics implements ScrapedMetrics {

  private final Backend backend;
  private final NodeLabels labels;
  private final int c;
  private final int topVideos;
  private final RankingChurn churn;
  private final GaugeSeries churnRatio;
  private final GaugeSeries topVideo;
  private final GaugeSeries lastEvent;
  private final GaugeSeries hitRatio;
  private final GaugeSeries byteHitRatio;
  private final GaugeSeries edgeByteHitRatio;

  RankingMetrics(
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
    this.topVideos = metrics.topVideos(DemoMode.isOn(environment));
    this.churn = new RankingChurn(Micros.of(blueprint.tuning().period()));
    this.churnRatio =
        new GaugeSeries(
            registry,
            "marquee.top.churn.ratio",
            "The share of the fleet's top c that is new in the last period");
    this.topVideo =
        new GaugeSeries(
            registry,
            "marquee.top.expected.requests",
            "What auto expects for the fleet's top videos");
    this.lastEvent =
        new GaugeSeries(
            registry, "marquee.node.last.event.seconds", "A node's newest request, since 1970");
    this.hitRatio =
        new GaugeSeries(
            registry, "marquee.scoreboard.hit.ratio", "What a top c earned lately, by views");
    this.byteHitRatio =
        new GaugeSeries(
            registry, "marquee.scoreboard.byte.hit.ratio", "What a top c earned lately, by bytes");
    this.edgeByteHitRatio =
        new GaugeSeries(
            registry, "marquee.edge.byte.hit.ratio", "The hit ratio that an edge's logs report");
  }

  /** While part of a cluster is away there are none of these series, rather than wrong ones. */
  @Override
  public synchronized void refresh() {
    try {
      backend.ask(this::addAll);
    } catch (UnavailableException away) {
      // What has been added so far is right.
    } finally {
      List.of(churnRatio, topVideo, lastEvent, hitRatio, byteHitRatio, edgeByteHitRatio)
          .forEach(GaugeSeries::publish);
    }
  }

  private boolean addAll(Rankings state) {
    addTop(state.top(new Query(null, "auto", Math.max(c, topVideos))));
    addScores(state, null, NodeLabels.FLEET);
    for (NodeSummary node : state.nodes()) {
      if (labels.isLabelled(node.node())) {
        lastEvent.add(
            Tags.of("node", node.node()), Micros.toSeconds((double) Micros.of(node.lastEventAt())));
        addScores(state, node.node(), node.node());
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
    Scoreboard board = state.scoreboard(node, c);
    HitRatios.ofEstimators(board.periods())
        .forEach(
            (estimator, ratios) -> {
              Tags tags = Tags.of("node", label, "estimator", estimator, "c", String.valueOf(c));
              hitRatio.add(tags, ratios.byViews());
              byteHitRatio.add(tags, ratios.byBytes());
            });
    HitRatios edge = HitRatios.ofEdge(board.edge());
    if (edge != null) {
      edgeByteHitRatio.add(Tags.of("node", label), edge.byBytes());
    }
  }
}
