package io.marquee.simulate.replication;

import java.util.List;

/**
 * One workload, which every scheme replays alike. Videos and consumers go by their numbers.
 *
 * @param uploads in order of time; a video's number is its place here
 * @param viewTimes in order, with the video and the consumer of each view beside it
 */
record Requests(
    long seed,
    double duration,
    List<Upload> uploads,
    double[] viewTimes,
    int[] viewedVideos,
    int[] viewers) {

  /** A new video. Nobody asks for it before {@code publishedAt}. */
  record Upload(double time, double publishedAt, int consumer, long size) {}

  int viewCount() {
    return viewTimes.length;
  }
}
