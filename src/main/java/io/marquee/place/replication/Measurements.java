package io.marquee.place.replication;

import java.util.List;

/**
 * Hermes's ten measurements of one video. Times are in seconds, and rates in bits a second.
 *
 * @param size in bytes
 * @param availability the unused upload bandwidth of the caches that hold it
 * @param load the upload bandwidth that those caches have in use, for any video
 * @param viewers how many are watching or waiting now
 * @param replicas its copies, counting those on their way
 * @param delta the time since the request before
 * @param views its requests so far
 * @param meanTimeBetweenRequests over its lifetime
 * @param lifetime the time since it was published
 * @param averageBitrate what its viewers have been getting
 */
public record Measurements(
    double size,
    double availability,
    double load,
    double viewers,
    double replicas,
    double delta,
    double views,
    double meanTimeBetweenRequests,
    double lifetime,
    double averageBitrate) {

  static final List<String> FEATURES =
      List.of(
          "size",
          "availability",
          "load",
          "viewers",
          "replicas",
          "delta",
          "views",
          "meanTimeBetweenRequests",
          "lifetime",
          "averageBitrate");

  /**
   * The measurements as the classifiers take them, in the order of {@link #FEATURES}. Bandwidth is
   * a share of what the copies can send, and time counts in how long one cache takes to send the
   * video, so that a model means the same on another network. Those that span decades are logs.
   *
   * @param bitrate what a viewer needs
   * @param cacheBandwidth what one cache can send
   */
  public double[] features(double bitrate, double cacheBandwidth) {
    double bits = size * Byte.SIZE;
    double sendingTime = bits / cacheBandwidth;
    double capacity = Math.max(1, replicas) * cacheBandwidth;
    return new double[] {
      Math.log(bits / bitrate),
      Math.min(1, availability / capacity),
      Math.min(1, load / capacity),
      logOfSmall(viewers * bitrate / capacity),
      Math.log(Math.max(1, replicas)),
      logOfSmall(delta / sendingTime),
      Math.log1p(views),
      logOfSmall(meanTimeBetweenRequests / sendingTime),
      Math.log1p(lifetime / sendingTime),
      Math.log1p(averageBitrate / bitrate)
    };
  }

  /** For a value that matters well below one, and may be zero. */
  private static double logOfSmall(double value) {
    return Math.log(value + 0.05);
  }
}
