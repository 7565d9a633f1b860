package io.marquee.simulate.measure;

import io.marquee.forecast.Ranker;
import io.marquee.job.Progress;
import io.marquee.simulate.replay.EngineFeed;
import io.marquee.simulate.replay.Periods;
import io.marquee.simulate.replay.ScoreHeap;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.Trace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Scores experts' predictions of each video's requests over all nodes, from the period after its
 * first. While a video is idle and no expert expects anything of it, it is not looked at.
 */
public final class ExpertContest {
  private static final double NEGLIGIBLE = 1e-3;

  /** Losses this close tie, so that rounding picks no winner. */
  private static final double TIE = 1e-9;

  private static final int TOP_VIDEOS = 20;
  private static final int ENGINE_BYTES_PER_VIDEO = 400;

  private final Trace trace;
  private final Periods periods;
  private final Timeline timeline;
  private final List<String> experts;
  private final EngineFeed feed;
  private final List<Ranker> rankers;
  private final BitSet active = new BitSet();
  private final long[] inPeriod;
  private final long[] scoredRequests;
  private final double[] lossNow;

  // By expert, then by video or by point.
  private final double[][] losses;
  private final int[][] rewards;
  private final double[][] lossOverTime;

  private ExpertContest(Stage stage, List<String> experts) {
    this.experts = experts;
    trace = stage.trace();
    periods = stage.periods();
    timeline = new Timeline(periods);
    feed = new EngineFeed(stage.merged(), experts);
    rankers = experts.stream().map(feed::ranker).toList();
    int videos = trace.catalogue().count();
    inPeriod = new long[videos];
    scoredRequests = new long[videos];
    lossNow = new double[experts.size()];
    losses = new double[experts.size()][videos];
    rewards = new int[experts.size()][videos];
    lossOverTime = new double[experts.size()][timeline.points()];
  }

  /** Runs the experts of the given specs, whose keys must be expected requests. */
  public static Experts run(Stage stage, List<String> experts, Progress progress) {
    ExpertContest contest = new ExpertContest(stage, experts);
    for (int period = 0; period < stage.periods().count(); period++) {
      progress.update("scoring experts", (double) period / stage.periods().count());
      contest.play(period);
    }
    return contest.summary();
  }

  public static double heapBytes(Stage stage, int experts) {
    return stage.trace().catalogue().count() * (ENGINE_BYTES_PER_VIDEO + 12.0 * experts);
  }

  private void play(int period) {
    for (int row = periods.firstRow(period); row < periods.endRow(period); row++) {
      inPeriod[trace.video(row)] += trace.count(row);
      active.set(trace.video(row));
    }
    for (int video = active.nextSetBit(0); video >= 0; video = active.nextSetBit(video + 1)) {
      if (period >= periods.firstScored() && feed.hasSeen(video)) {
        judge(period, video);
      }
      inPeriod[video] = 0;
    }
    for (int row = periods.firstRow(period); row < periods.endRow(period); row++) {
      feed.observe(row);
    }
  }

  private void judge(int period, int video) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int expert = 0; expert < lossNow.length; expert++) {
      double predicted = feed.key(rankers.get(expert), 0, video, periods.start(period));
      lossNow[expert] = Math.abs(predicted - (double) inPeriod[video]);
      least = Math.min(least, lossNow[expert]);
      most = Math.max(most, lossNow[expert]);
    }
    if (inPeriod[video] == 0 && most < NEGLIGIBLE) {
      active.clear(video);
      return;
    }
    scoredRequests[video] += inPeriod[video];
    int point = timeline.pointOf(period);
    int periodsInPoint = timeline.endPeriod(point) - timeline.firstPeriod(point);
    for (int expert = 0; expert < lossNow.length; expert++) {
      losses[expert][video] += lossNow[expert];
      rewards[expert][video] += lossNow[expert] <= least + TIE ? 1 : 0;
      lossOverTime[expert][point] += lossNow[expert] / periodsInPoint;
    }
  }

  private Experts summary() {
    int[] judged = IntStream.range(0, inPeriod.length).filter(v -> scoredRequests[v] > 0).toArray();
    int[] wonByLoss = new int[experts.size()];
    int[] wonByReward = new int[experts.size()];
    for (int video : judged) {
      byLoss(video).forEach(expert -> wonByLoss[expert]++);
      byReward(video).forEach(expert -> wonByReward[expert]++);
    }
    List<Experts.Score> scores =
        IntStream.range(0, experts.size())
            .mapToObj(expert -> score(expert, judged, wonByLoss[expert], wonByReward[expert]))
            .toList();
    int[] top = ScoreHeap.top(judged.length, TOP_VIDEOS, i -> (double) scoredRequests[judged[i]]);
    return new Experts(
        scores,
        names(winners(expert -> wonByLoss[expert])),
        names(winners(expert -> (double) scores.get(expert).reward())),
        timeline.seconds(),
        Arrays.stream(top).mapToObj(i -> winnersOf(judged[i])).toList());
  }

  private Experts.Score score(int expert, int[] judged, int wonByLoss, int wonByReward) {
    double[] own = losses[expert];
    return new Experts.Score(
        experts.get(expert),
        Arrays.stream(own).sum(),
        Arrays.stream(judged)
            .mapToDouble(v -> own[v] / (double) scoredRequests[v])
            .average()
            .orElse(0),
        Arrays.stream(rewards[expert]).asLongStream().sum(),
        wonByLoss,
        wonByReward,
        lossOverTime[expert]);
  }

  private Experts.VideoWinners winnersOf(int video) {
    return new Experts.VideoWinners(
        trace.catalogue().id(video),
        scoredRequests[video],
        names(byLoss(video)),
        names(byReward(video)));
  }

  private IntStream byLoss(int video) {
    return winners(expert -> -losses[expert][video]);
  }

  private IntStream byReward(int video) {
    return winners(expert -> rewards[expert][video]);
  }

  private IntStream winners(IntToDoubleFunction merit) {
    double best = IntStream.range(0, experts.size()).mapToDouble(merit).max().orElseThrow();
    return IntStream.range(0, experts.size())
        .filter(each -> merit.applyAsDouble(each) >= best - TIE);
  }

  private List<String> names(IntStream winners) {
    return winners.mapToObj(experts::get).toList();
  }
}
