package io.marquee.demo;

import io.marquee.agent.AgentReport;
import io.marquee.agent.GuidanceAnswer;
import io.marquee.agent.StatusText;
import io.marquee.event.Micros;
import io.marquee.guide.EdgeGuide;
import io.marquee.guide.EdgeRequest;
import io.marquee.guide.Guidance;
import io.marquee.guide.GuideStatus;
import io.marquee.guide.ModelledEdge;
import io.marquee.guide.PositionInTitle;
import io.marquee.ingest.text.Bytes;
import io.marquee.input.Amount;
import io.marquee.service.GuidanceBody;
import io.marquee.service.GuidanceCache;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;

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
    long title = Bytes.hash(0, video);
    boolean hit =
        edge.serve(new EdgeRequest(timeMicros, title, size, title, PositionInTitle.WHOLE));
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
        StatusText.reason(status),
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

  private static Guidance read(GuidanceBody body) {
    try (InputStream json = body.json()) {
      return GuidanceAnswer.read(json, body.etag(), false).guidance();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
