package io.marquee.place.replication;

import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.place.replication.ReplicatedVideo.Observed;
import io.marquee.place.request.Live;
import io.marquee.place.request.Live.History;
import io.marquee.place.request.Live.Outlook;
import io.marquee.place.request.Value;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.jspecify.annotations.Nullable;

/** Reads a request's videos, and fills in what the service knows of them. Nothing is guessed. */
final class ReplicatedVideoReader {
  private static final double MAX_REQUESTS = 1e9;
  private static final double MAX_VIEWS = 1e15;

  /** The top of a 90% interval. */
  private static final double UPPER_QUANTILE = 0.95;

  private final Value request;
  private final Live live;
  private final ReplicationLimits limits;
  private final boolean forHermes;
  private final @Nullable String node;

  ReplicatedVideoReader(Value request, Live live, ReplicationLimits limits, boolean forHermes) {
    this.request = request;
    this.live = live;
    this.limits = limits;
    this.forHermes = forHermes;
    this.node = request.field("node").isAbsent() ? null : request.field("node").id();
  }

  List<ReplicatedVideo> read() {
    List<Value> rows = request.field("videos").list();
    if (rows.isEmpty()) {
      throw new BadInputException("videos is empty; list each video with its present replicas");
    }
    Set<String> listed = new HashSet<>();
    Set<String> unmeasured = new HashSet<>();
    Set<String> unstated = new LinkedHashSet<>();
    for (Value row : rows) {
      row.allowOnly(
          "video",
          "replicas",
          "bitrate",
          "watchTime",
          "size",
          "requests",
          "upperRequests",
          "measurements");
      String video = row.field("video").id();
      if (!listed.add(video)) {
        throw new BadInputException(
            "%s lists %s a second time".formatted(row.name(), BadInputException.quote(video)));
      }
      live.expect(video);
      if (row.field("requests").isAbsent()) {
        unstated.add(video);
      }
      if (forHermes && lacksHistory(row.field("measurements"))) {
        unmeasured.add(video);
      }
    }
    Map<String, Outlook> forecast =
        unstated.isEmpty() ? Map.of() : live.outlooks(node, limits.horizon(), unstated);
    Map<String, History> histories =
        unmeasured.isEmpty() ? Map.of() : live.histories(node, unmeasured);
    return rows.stream().map(row -> title(row, forecast, histories)).toList();
  }

  private static boolean lacksHistory(Value seen) {
    return !seen.isAbsent()
        && (seen.field("views").isAbsent() || seen.field("sinceLastRequest").isAbsent());
  }

  private ReplicatedVideo title(
      Value row, Map<String, Outlook> forecast, Map<String, History> histories) {
    String video = row.field("video").id();
    Value bitrateField = ownOrShared(row, "bitrate");
    double bitrate = Bandwidth.readPositive(bitrateField);
    if (bitrate > limits.cacheBandwidth()) {
      throw new BadInputException(
          bitrateField.name() + " exceeds cacheBandwidth, so no cache could serve a viewer");
    }
    Outlook stated = statedOutlook(row);
    return new ReplicatedVideo(
        video,
        row.field("replicas").whole(0, ReplicationLimits.MAX_REPLICAS),
        bitrate,
        bitsPerView(row, video, bitrate),
        stated == null ? forecast.get(video) : stated,
        forHermes ? observed(row.field("measurements"), histories.get(video)) : null);
  }

  /** The row's field, or failing that the request's; if neither has it, errors name the row's. */
  private Value ownOrShared(Value row, String field) {
    return row.field(field).isAbsent() && !request.field(field).isAbsent()
        ? request.field(field)
        : row.field(field);
  }

  /** A view lasts its watch time, but never longer than the video. */
  private double bitsPerView(Value row, String video, double bitrate) {
    long size = row.field("size").or(live.sizeOf(video), Value::size);
    double whole = size == 0 ? Double.POSITIVE_INFINITY : (double) size * Byte.SIZE;
    double watched =
        ownOrShared(row, "watchTime")
            .or(
                Double.POSITIVE_INFINITY,
                time -> ReplicationLimits.seconds(time.duration()) * bitrate);
    if (Double.isInfinite(Math.min(whole, watched))) {
      throw new BadInputException(
          "%s needs a watchTime or a size, and the catalogue has no size for %s"
              .formatted(row.name(), BadInputException.quote(video)));
    }
    return Math.min(whole, watched);
  }

  private static @Nullable Outlook statedOutlook(Value row) {
    Value upper = row.field("upperRequests");
    if (row.field("requests").isAbsent() && upper.isAbsent()) {
      return null;
    }
    double expected = row.field("requests").decimal(0, MAX_REQUESTS);
    return new Outlook(
        expected, upper.isAbsent() ? poissonUpper(expected) : upper.decimal(expected, MAX_VIEWS));
  }

  /** Takes the stated rate to be exact, so that only chance is left. */
  private static double poissonUpper(double expected) {
    return expected == 0
        ? 0
        : Math.max(
            expected,
            PoissonDistribution.of(expected).inverseCumulativeProbability(UPPER_QUANTILE));
  }

  private static Observed observed(Value seen, @Nullable History history) {
    if (seen.isAbsent()) {
      throw new BadInputException(
          seen.name() + " is required by hermes, with age, load and averageBitrate");
    }
    seen.allowOnly("age", "load", "averageBitrate", "viewers", "views", "sinceLastRequest");
    double age = seconds(seen.field("age"));
    Value views = seen.field("views");
    Value since = seen.field("sinceLastRequest");
    Value viewers = seen.field("viewers");

    return new Observed(
        age,
        history != null && views.isAbsent() ? history.views() : views.decimal(0, MAX_VIEWS),
        history != null && since.isAbsent()
            ? Objects.requireNonNullElse(history.sinceLastRequest(), age)
            : seconds(since),
        Bandwidth.read(seen.field("load")),
        Bandwidth.read(seen.field("averageBitrate")),
        viewers.isAbsent() ? null : viewers.decimal(0, MAX_VIEWS));
  }

  private static double seconds(Value duration) {
    return ReplicationLimits.seconds(Durations.parse(duration.name(), duration.text()));
  }
}
