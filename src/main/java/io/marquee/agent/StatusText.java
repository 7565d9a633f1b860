package io.marquee.agent;

import io.marquee.guide.GuideStatus;
import io.marquee.guide.Savings;
import io.marquee.report.Figures;

/** A guide's state and savings, in words for the operator. */
public final class StatusText {
  private static final double NOTABLE_ERROR = 0.2;

  private StatusText() {}

  /** For an edge that is steered, and has no log to fall behind or keys to get wrong. */
  public static String reason(GuideStatus status) {
    return reason(status, false, false, false);
  }

  static String reason(GuideStatus status, boolean behind, boolean keysUnproven, boolean observes) {
    if (behind) {
      return "It is catching up with the log.";
    }
    return switch (status.state()) {
      case WAITING ->
          status.filling()
              ? "The log has not yet filled half of its picture of the cache."
              : keysUnproven
                  ? "No touch has yet been seen to find an object."
                  : "It has no fresh guidance, so the edge is a plain LRU.";
      case STANDING_DOWN ->
          status.paused()
              ? "The edge lost to the modelled LRU while it was steered, so it is left alone for a while."
              : "Guidance is not beating the modelled LRU here, so the edge is left alone.";
      case TOUCHING ->
          observes
              ? "It would touch the objects worth keeping."
              : "It touches the objects worth keeping.";
      case GATING ->
          observes
              ? "It would touch the objects worth keeping, and keep cold videos out."
              : "It touches the objects worth keeping, and keeps cold videos out.";
    };
  }

  static void warnOf(GuideStatus status, AgentOptions options, ActiveWarnings warnings) {
    warnings.set(
        ActiveWarnings.Condition.BOUND,
        status.atBound(),
        () ->
            "the cache holds more objects than the heap can picture, so only the newest %s are steered and less is saved; raise -Xmx"
                .formatted(Figures.count(status.objects())));
    warnings.set(
        ActiveWarnings.Condition.CAPACITY,
        Math.abs((double) status.capacity() / (double) options.capacityBytes() - 1) > NOTABLE_ERROR,
        () ->
            "the cache behaves as if it held %s, not the %s of --capacity; it may also have been emptied, or expire objects early"
                .formatted(
                    Figures.bytes((double) status.capacity()),
                    Figures.bytes((double) options.capacityBytes())));
  }

  static String summary(AgentReport report) {
    Savings savings = report.savings();
    if (savings.lruOriginBytes() == 0) {
      return "nothing to compare yet. " + report.reason();
    }
    return "%s %s of origin traffic and %s of disk writes, against a modelled LRU. %s"
        .formatted(
            report.observing() ? "would have saved" : "saved",
            saved(savings.originBytes(), savings.lruOriginBytes()),
            saved(savings.writtenBytes(), savings.lruWrittenBytes()),
            report.reason());
  }

  private static String saved(long bytes, long lruBytes) {
    return "%s%s (%s)"
        .formatted(
            bytes > lruBytes ? "-" : "",
            Figures.bytes((double) Math.abs(lruBytes - bytes)),
            Figures.percent(1 - (double) bytes / (double) lruBytes));
  }
}
