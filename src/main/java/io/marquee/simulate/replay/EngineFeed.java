package io.marquee.simulate.replay;

import io.marquee.estimate.Ranked;
import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Ranker;
import io.marquee.forecast.Tuning;
import io.marquee.simulate.trace.Trace;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/**
 * The service's own engine, fed from a trace. One engine sees every edge, since {@code auto} pools
 * them. It hears of a video or an edge only at its first request, as the service would.
 */
public final class EngineFeed {
  private static final int UNSEEN = -1;

  private final Trace trace;
  private final Edges edges;
  private final long horizon;
  private final Popularity engine;
  private final int[] engineNodes;
  private final int[] engineVideos;
  private final Int2IntOpenHashMap traceVideos = new Int2IntOpenHashMap();

  /** Keeps the estimators of the given specs, which look one period ahead. */
  public EngineFeed(Stage stage, List<String> specs) {
    this(stage, specs, stage.periods().length());
  }

  /** Keeps the estimators of the given specs, which look {@code horizon} microseconds ahead. */
  public EngineFeed(Stage stage, List<String> specs, long horizon) {
    this.horizon = horizon;
    trace = stage.trace();
    edges = stage.edges();
    Tuning tuning = stage.tuning().withPeriod(Micros.toDuration(stage.periods().length()));
    engine = new Popularity(specs, tuning, 1);
    engineNodes = new int[edges.count()];
    engineVideos = new int[trace.catalogue().count()];
    Arrays.fill(engineNodes, UNSEEN);
    Arrays.fill(engineVideos, UNSEEN);
  }

  public Ranker ranker(String spec) {
    return engine.ranker(spec);
  }

  public void observe(int row) {
    int edge = edges.of(row);
    int video = trace.video(row);
    if (engineNodes[edge] == UNSEEN) {
      engineNodes[edge] = engine.demand().internNode(edges.name(edge));
    }
    if (engineVideos[video] == UNSEEN) {
      engineVideos[video] = engine.demand().videos().intern(trace.catalogue().id(video));
      traceVideos.put(engineVideos[video], video);
    }
    engine.record(engineNodes[edge], engineVideos[video], trace.time(row), trace.count(row));
  }

  /** Whether any edge has had a request for the video. */
  public boolean hasSeen(int video) {
    return engineVideos[video] != UNSEEN;
  }

  /** A ranker's key for a video of the trace, at an edge that has had a request. */
  public double key(Ranker ranker, int edge, int video, long at) {
    return hasSeen(video)
        ? ranker.key(engineNodes[edge], engineVideos[video], at, horizon)
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * Gives an edge's best videos over some horizon, each with its share of the requests expected.
   */
  public void forecast(
      Ranker ranker, int edge, int count, long at, long ahead, ObjDoubleConsumer<Integer> shares) {
    if (engineNodes[edge] != UNSEEN) {
      double total = ranker.total(engineNodes[edge], at, ahead);
      for (Ranked ranked : ranker.top(engineNodes[edge], count, at, ahead)) {
        shares.accept(traceVideos.get(ranked.video()), ranked.key() / total);
      }
    }
  }

  /** The requests expected at an edge over some horizon. */
  public double total(Ranker ranker, int edge, long at, long ahead) {
    return engineNodes[edge] == UNSEEN ? 0 : ranker.total(engineNodes[edge], at, ahead);
  }

  /** A ranker's best videos, in the trace's numbers, at an edge that has had a request. */
  public int[] top(Ranker ranker, int edge, int count, long at) {
    return ranker.top(engineNodes[edge], count, at, horizon).stream()
        .mapToInt(ranked -> traceVideos.get(ranked.video()))
        .toArray();
  }
}
