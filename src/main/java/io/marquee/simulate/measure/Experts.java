package io.marquee.simulate.measure;

import java.util.List;

/**
 * How well each expert of Ben Hassine et al. predicted each video's requests in each period. Where
 * experts tie, all of them win.
 *
 * @param bestByLoss Definition 3: the most videos won by cumulated loss
 * @param bestByReward Definition 4: the highest total reward
 * @param time the start of each point of {@code instantaneousLoss}, in seconds since 1970
 * @param topVideos Definitions 1 and 2, for the most requested videos
 */
public record Experts(
    List<Score> scores,
    List<String> bestByLoss,
    List<String> bestByReward,
    long[] time,
    List<VideoWinners> topVideos) {

  /**
   * One expert, over all videos. A loss is the absolute error of a prediction, in requests.
   *
   * @param normalisedLoss the mean over videos of cumulated loss divided by requests
   * @param reward how often its loss for a video in a period was the least
   * @param videosWonByLoss the videos for which it is best by Definition 1
   * @param videosWonByReward the videos for which it is best by Definition 2
   * @param instantaneousLoss the loss of a period, summed over videos
   */
  public record Score(
      String expert,
      double cumulatedLoss,
      double normalisedLoss,
      long reward,
      int videosWonByLoss,
      int videosWonByReward,
      double[] instantaneousLoss) {}

  public record VideoWinners(
      String video, long requests, List<String> bestByLoss, List<String> bestByReward) {}
}
