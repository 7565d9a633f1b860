package io.marquee.store;

import io.marquee.event.Micros;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Traffic whose popular titles turn over daily, with an endless tail, at nodes that come and go.
 */
final class SoakTraffic {
  static final int ROWS = 2000;
  private static final int BATCH_SECONDS = 240;
  private static final int TITLES = 5000;
  private static final int NEW_TITLES_A_BATCH = 10;
  private static final int NODES = 24;
  private static final int BATCHES_A_NEW_NODE = 40;

  private final Random random = new Random(1);
  private int batches;

  /** By turns, counts of views and an access log of segments. */
  String nextBatch() {
    boolean log = ++batches % 2 == 0;
    StringBuilder csv =
        new StringBuilder(log ? "time,node,url,viewer,bytes,cache\n" : "time,node,video,size\n");
    for (int row = 0; row < ROWS; row++) {
      long second =
          Service.START / Micros.SECOND + ((long) batches * ROWS + row) * BATCH_SECONDS / ROWS;
      String video =
          row % 3 == 0
              ? "once-" + batches + "-" + row
              : title(Math.pow(TITLES, random.nextDouble()));
      csv.append(second).append(',').append(node(random.nextInt(NODES))).append(',');
      if (log) {
        csv.append("/vod/").append(video).append("/720p/seg-").append(random.nextInt(300));
        csv.append(".ts,u").append(random.nextInt(50_000)).append(",900000,");
        csv.append(random.nextBoolean() ? "HIT\n" : "MISS\n");
      } else {
        csv.append(video).append(",300000000\n");
      }
    }
    return csv.toString();
  }

  /** One that has been there for hours, and will be for hours more. */
  String someNode() {
    return node(NODES / 4 + random.nextInt(NODES / 2));
  }

  String listings() {
    return IntStream.range(0, TITLES)
        .mapToObj(rank -> title(rank) + ",300000000\n")
        .collect(Collectors.joining("", "video,size\n", ""));
  }

  private String title(double rank) {
    return "title-" + (batches * NEW_TITLES_A_BATCH + TITLES - (int) rank);
  }

  private String node(int age) {
    return "edge-" + (batches / BATCHES_A_NEW_NODE + age);
  }
}
