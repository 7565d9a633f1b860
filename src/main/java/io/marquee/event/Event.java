package io.marquee.event;

/**
 * Requests for one video at one edge. Hot paths use the columns of an {@link EventBatch} instead.
 *
 * @param time microseconds since 1970, from 0 to {@link #LATEST_TIME}
 * @param count how many requests this stands for; 0 counts nothing
 * @param size the bytes a cache needs to hold the video, or {@link #UNKNOWN}
 * @param bytes the bytes sent, or {@link #UNKNOWN}
 */
public record Event(
    long time, String video, String node, long count, long size, long bytes, CacheStatus cache) {
  public static final long UNKNOWN = -1;
  public static final String DEFAULT_NODE = "default";
  public static final int MAX_VIDEO_BYTES = 1024;

  /** The largest count of one event: every whole number up to it is exact as a double. */
  public static final long MAX_COUNT = 1_000_000_000_000_000L;

  /** In the year 2255: times fit in 53 bits. */
  public static final long LATEST_TIME = (1L << 53) - 1;

  public Event(long time, String video, String node, long count) {
    this(time, video, node, count, UNKNOWN, UNKNOWN, CacheStatus.UNKNOWN);
  }
}
