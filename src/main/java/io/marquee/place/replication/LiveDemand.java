package io.marquee.place.replication;

import io.marquee.place.request.Live;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a replication plan needs of a service beyond {@link Live}. A null node means the fleet. */
public interface LiveDemand extends Live {
  /** The requests expected over a horizon, and the top of their 90% interval. */
  record Outlook(double expected, double upper) {}

  /** A video's requests so far, and the seconds since the last. */
  record History(double views, double sinceLastRequest) {}

  /** The outlook of those {@code videos} that have one. */
  Map<String, Outlook> outlooks(@Nullable String node, Duration horizon, Set<String> videos);

  /** Null if the video has had no request. */
  @Nullable History history(@Nullable String node, String video);
}
