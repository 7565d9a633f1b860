package io.marquee.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.IdTable;
import io.marquee.forecast.Ranker;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A ranking as {@code /advice} needs it: each rank's key, and a hash of its video's id. */
final class RankTable {
  private final double[] keys;
  private final long[] idHashes;

  RankTable(List<DemandQuestion.Top.Entry> bestFirst) {
    this.keys = bestFirst.stream().mapToDouble(DemandQuestion.Top.Entry::key).toArray();
    this.idHashes = bestFirst.stream().mapToLong(entry -> hashOf(entry.video())).toArray();
  }

  int size() {
    return keys.length;
  }

  /** From 1, or null if the video is not listed. */
  @Nullable Integer rankOf(String video) {
    int place = placeOf(video);
    return place < 0 ? null : place + 1;
  }

  /**
   * The rank of a video that has this score now, were the others' keys as they are here. Among
   * equals it keeps its place, and one that had none comes last.
   */
  @Nullable Integer rankAt(String video, @Nullable Double score, Ranker scorer, long at) {
    if (score == null) {
      return rankOf(video);
    }
    int place = placeOf(video);
    int better = countAhead(score, scorer, at, false);
    int noWorse = countAhead(score, scorer, at, true);
    int ahead = place < 0 || place >= noWorse ? noWorse : place < better ? better - 1 : place;
    return ahead < keys.length ? ahead + 1 : null;
  }

  private int countAhead(double score, Ranker scorer, long at, boolean orEqual) {
    int low = 0;
    for (int high = keys.length; low < high; ) {
      int middle = (low + high) >>> 1;
      double other = scorer.score(keys[middle], at);
      boolean ahead = scorer.scale().ascending() ? other < score : other > score;
      if (ahead || (orEqual && other == score)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int placeOf(String video) {
    return LongArrayList.wrap(idHashes).indexOf(hashOf(video));
  }

  private static long hashOf(String video) {
    byte[] text = video.getBytes(UTF_8);
    return IdTable.hash(text, 0, text.length);
  }
}
