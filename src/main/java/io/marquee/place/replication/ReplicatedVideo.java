package io.marquee.place.replication;

import io.marquee.place.request.Live.Outlook;
import org.jspecify.annotations.Nullable;

/**
 * One video of a replication request.
 *
 * @param replicas all its present copies
 * @param bitrate what a viewer needs, in bits a second
 * @param bitsPerView what one request moves
 * @param outlook null if neither the request nor the service has a forecast for it
 * @param observed null unless the policy is Hermes
 */
record ReplicatedVideo(
    String video,
    int replicas,
    double bitrate,
    double bitsPerView,
    @Nullable Outlook outlook,
    @Nullable Observed observed) {

  /**
   * What Hermes must know beyond the forecast. Times are in seconds.
   *
   * @param viewers null to take them from the forecast
   */
  record Observed(
      double age,
      double views,
      double sinceLastRequest,
      double load,
      double averageBitrate,
      @Nullable Double viewers) {}
}
