package io.marquee.simulate.replication.demand;

import java.util.List;

/**
 * One workload, which every scheme replays alike. Videos and consumers go by their numbers.
 *
 * @param uploads in order of time; a video's number is its place here
 * @param viewTimes in order, with the video and the consumer of each view beside it
 */
public record RequestSchedule(
    long seed,
    double duration,
    List<NewVideo> uploads,
    double[] viewTimes,
    int[] viewedVideos,
    int[] viewers) {

  /** A new video. Nobody asks for it before {@code publishedAt}. */
  public record NewVideo(double time, double publishedAt, int consumer, long size) {}

  public int viewCount() {
    return viewTimes.length;
  }
}
