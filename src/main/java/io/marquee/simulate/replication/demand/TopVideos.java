package io.marquee.simulate.replication.demand;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The videos that results single out. They follow from the workload alone, so every scheme is
 * judged on the same ones.
 *
 * @param mostViewed the top 1% by views, best first
 * @param heaviest the three whose busiest minute asks for the most bytes
 */
public record TopVideos(List<Integer> mostViewed, List<Integer> heaviest) {
  private static final int HEAVIEST = 3;
  private static final double MINUTE = 60;

  public static TopVideos of(RequestSchedule requests) {
    int videos = requests.uploads().size();
    int[] views = new int[videos];
    int[] inLastMinute = new int[videos];
    int[] inBusiestMinute = new int[videos];
    int oldest = 0;
    for (int view = 0; view < requests.viewCount(); view++) {
      while (requests.viewTimes()[oldest] < requests.viewTimes()[view] - MINUTE) {
        inLastMinute[requests.viewedVideos()[oldest++]]--;
      }
      int video = requests.viewedVideos()[view];
      views[video]++;
      inBusiestMinute[video] = Math.max(inBusiestMinute[video], ++inLastMinute[video]);
    }
    return new TopVideos(
        top(videos, (videos + 99) / 100, video -> views[video]),
        top(
            videos,
            HEAVIEST,
            video -> (double) inBusiestMinute[video] * requests.uploads().get(video).size()));
  }

  private static List<Integer> top(int videos, int count, IntToDoubleFunction score) {
    return IntStream.range(0, videos)
        .boxed()
        .sorted(Comparator.comparingDouble(video -> -score.applyAsDouble(video)))
        .limit(count)
        .toList();
  }
}
