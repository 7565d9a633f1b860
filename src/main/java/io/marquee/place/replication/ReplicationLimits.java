package io.marquee.place.replication;

import io.marquee.input.BadInputException;
import io.marquee.place.request.Value;
import java.time.Duration;

/** What holds for every video of a plan: the caches, and how far ahead to look. */
record ReplicationLimits(
    double cacheBandwidth, int leastReplicas, int mostReplicas, Duration horizon) {
  static final int MAX_REPLICAS = 10_000;

  /** Short, since copies must carry the peak, which a day's average would hide. */
  private static final Duration DEFAULT_HORIZON = Duration.ofMinutes(30);

  static ReplicationLimits read(Value request) {
    int least = request.field("minReplicas").or(1, value -> value.whole(0, MAX_REPLICAS));
    int most = request.field("maxReplicas").or(MAX_REPLICAS, value -> value.whole(1, MAX_REPLICAS));
    if (least > most) {
      throw new BadInputException("minReplicas may not exceed maxReplicas");
    }
    return new ReplicationLimits(
        Bandwidth.readPositive(request.field("cacheBandwidth")),
        least,
        most,
        request.field("horizon").or(DEFAULT_HORIZON, Value::duration));
  }

  static double seconds(Duration duration) {
    return duration.toMillis() / 1000.0;
  }
}
