package io.marquee.service;

import io.marquee.event.EventBatch;
import io.marquee.ingest.check.MappingCheck;
import io.marquee.ingest.check.MappingWarning;
import io.marquee.ingest.check.Symptom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Collectors;

/** Checks the mapping against the rows that reach this process. Readers never wait for it. */
public final class MappingMonitor {
  /** A replica that no longer gets rows cannot see that the mapping has been mended. */
  private static final Duration LAPSE = Duration.ofHours(1);

  private record Verdict(Map<String, String> findings, Instant at) {}

  private final MappingCheck check = new MappingCheck();
  private final boolean enabled;
  private final Clock wallClock;
  private volatile Verdict verdict = new Verdict(Map.of(), Instant.EPOCH);

  public MappingMonitor(boolean enabled, Clock wallClock) {
    this.enabled = enabled;
    this.wallClock = wallClock;
  }

  /** The batch must not have been accepted yet: that hides its viewers. */
  public synchronized void observe(EventBatch batch, long unrecognisedRows) {
    if (enabled && (!batch.isEmpty() || unrecognisedRows > 0)) {
      check.observe(batch, unrecognisedRows);
      Map<String, String> findings =
          check.warnings().stream()
              .collect(Collectors.toMap(found -> found.symptom().label(), MappingWarning::finding));
      verdict = new Verdict(findings, wallClock.instant());
    }
  }

  /** By the label of their symptom. */
  public Map<String, String> findings() {
    Verdict last = verdict;
    return last.at().plus(LAPSE).isBefore(wallClock.instant()) ? Map.of() : last.findings();
  }

  public boolean shows(Symptom symptom) {
    return findings().containsKey(symptom.label());
  }
}
