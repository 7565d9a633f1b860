package io.marquee.demo;

import io.marquee.agent.AgentReport;
import io.marquee.event.Micros;
import io.marquee.guide.EdgeGuide;
import io.marquee.guide.EdgeRequest;
import io.marquee.guide.Guidance;
import io.marquee.guide.GuideStatus;
import io.marquee.guide.ModelledEdge;
import io.marquee.guide.Place;
import io.marquee.ingest.text.Bytes;
import io.marquee.input.Amount;
import io.marquee.service.GuidanceBody;
import io.marquee.service.GuidanceCache;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One made-up edge: a modelled LRU, and the policy that an agent runs to steer it. */
final class DemoEdge {
  private static final long CAPACITY_BYTES = 200_000_000_000L;

  private final String node;
  private final Instant since;
  private final GuidanceCache service;
  private final ModelledEdge edge = new ModelledEdge(CAPACITY_BYTES);
  private final EdgeGuide guide = edge.guide();
  private long second;
  private String etag = "";

  DemoEdge(String node, long startMicros, GuidanceCache service) {
    this.node = node;
    this.since = Micros.toInstant(startMicros);
    this.service = service;
  }

  /** Returns whether it was a hit. As at a real edge, the guide acts once a second is over. */
  boolean serve(long timeMicros, String video, long size) {
    if (timeMicros / Micros.SECOND != second) {
      second = timeMicros / Micros.SECOND;
      if (guide.wantsGuidance(timeMicros)) {
        poll();
      }
      guide.step(timeMicros, edge);
    }
    long title = keyOf(video);
    boolean hit = edge.serve(new EdgeRequest(timeMicros, title, size, title, Place.WHOLE));
    guide.observeView(title);
    return hit;
  }

  AgentReport report() {
    GuideStatus status = guide.status();
    return new AgentReport(
        node,
        since,
        false,
        status.state(),
        reasonFor(status.state()),
        List.of(),
        status.savings(),
        status.capacity(),
        status.objects(),
        status.requests(),
        status.matchedRequests(),
        edge.touches(),
        0,
        0,
        0);
  }

  private void poll() {
    GuidanceBody body = service.get(node, new Amount(guide.titlesWanted(), false));
    if (!body.etag().equals(etag)) {
      etag = body.etag();
      guide.follow(read(body));
    }
  }

  private static String reasonFor(EdgeGuide.State state) {
    return switch (state) {
      case WAITING -> "It has no fresh guidance.";
      case STANDING_DOWN -> "Guidance is not beating plain LRU here.";
      case TOUCHING -> "Touches are beating plain LRU.";
      case GATING -> "Not storing cold titles saves more than touches alone.";
    };
  }

  private static Guidance read(GuidanceBody body) {
    try {
      JsonNode json = JsonMapper.shared().readTree(body.json());
      return new Guidance(
          forecastIn(json.get("soon")),
          forecastIn(json.get("later")),
          timeIn(json.get("at")),
          timeIn(json.get("validUntil")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Guidance.Forecast forecastIn(JsonNode list) {
    JsonNode videos = list.get("videos");
    long[] titles = new long[videos.size()];
    float[] shares = new float[videos.size()];
    for (int rank = 0; rank < titles.length; rank++) {
      titles[rank] = keyOf(videos.get(rank).get("video").asString());
      shares[rank] = videos.get(rank).get("share").floatValue();
    }
    return new Guidance.Forecast(titles, shares);
  }

  private static long timeIn(JsonNode time) {
    return Micros.of(Instant.parse(time.asString()));
  }

  private static long keyOf(String video) {
    return Bytes.hash(0, video);
  }
}
