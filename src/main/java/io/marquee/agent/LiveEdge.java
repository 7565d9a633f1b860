package io.marquee.agent;

import io.marquee.agent.edge.EdgeKind;
import io.marquee.agent.edge.GateFolder;
import io.marquee.guide.CacheResult;
import io.marquee.guide.EdgeControl;
import io.marquee.guide.EdgeGuide;
import io.marquee.ingest.video.UrlTokens;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries a guide's decisions out on a real cache. */
final class LiveEdge implements EdgeControl, Closeable {
  private final EdgeGuide guide;
  private final EdgeKind kind;
  private final TouchSender toucher;
  private final ActiveWarnings warnings;
  private final List<LoggedObject> keptOut = new ArrayList<>();
  private final @Nullable GateFolder gate;
  private Long2ObjectMap<String> videos = Long2ObjectMaps.emptyMap();
  private String lastHitKey = "";
  private boolean gateFailed;

  LiveEdge(
      EdgeGuide guide,
      EdgeKind kind,
      TouchSender toucher,
      @Nullable GateFolder gate,
      ActiveWarnings warnings) {
    this.guide = guide;
    this.kind = kind;
    this.toucher = toucher;
    this.gate = gate;
    this.warnings = warnings;
  }

  TouchSender toucher() {
    return toucher;
  }

  /** Takes the ids of the titles in the latest guidance. */
  void name(Long2ObjectMap<String> listed) {
    videos = listed;
  }

  /** Tells the guide of a request. {@code isFresh} if the log has nothing much after it. */
  void observe(LoggedObject logged, boolean isFresh) {
    long object = logged.request().object();
    int before = guide.slotOf(object);
    guide.observe(logged.request(), logged.verdict());
    int slot = guide.slotOf(object);
    if (slot >= 0 && slot != before) {
      toucher.remember(slot, object, logged.key());
    }
    if (isFresh && logged.verdict() == CacheResult.HIT) {
      lastHitKey = logged.key();
    }
    if (isFresh && gate != null && !logged.coldPath().isEmpty() && !logged.video().isEmpty()) {
      keptOut.add(logged);
    }
  }

  /** Checks the log's format by its latest line. */
  void checkFormat(LoggedObject latest) {
    warnings.set(
        ActiveWarnings.Condition.LOG_FORMAT,
        latest.key().isEmpty(),
        () -> "the log has no marquee_key field: " + kind.forLog());
  }

  /** Lets the guide act, once a touch has been seen to work. */
  void step(long logMicros, long wallMillis) {
    if (!toucher.areKeysProven() && !lastHitKey.isEmpty()) {
      toucher.prove(lastHitKey);
    }
    lastHitKey = "";
    if (toucher.areKeysProven()) {
      guide.step(logMicros, this);
    }
    onGate(
        folder -> {
          for (LoggedObject each : keptOut) {
            letIn(folder, each);
          }
          folder.lease(wallMillis);
        });
    keptOut.clear();
  }

  @Override
  public Touch touch(long object) {
    return toucher.touch(guide.slotOf(object), object);
  }

  @Override
  public void setGate(@Nullable LongSet admittedTitles) {
    onGate(folder -> folder.set(admittedTitles, videos::get));
  }

  @Override
  public void admit(long title) {
    onGate(folder -> folder.admit(title));
  }

  @Override
  public void close() throws IOException {
    try (toucher) {
      if (gate != null) {
        gate.close();
      }
    }
  }

  private static void letIn(GateFolder folder, LoggedObject logged) throws IOException {
    if (UrlTokens.areIn(logged.coldPath())) {
      throw new IOException(
          "viewers' tokens are in the paths, so no mark would be of use to another viewer");
    }
    folder.keptOut(
        logged.request().title(),
        logged.video(),
        logged.coldPath(),
        logged.request().place().position() > 0);
  }

  private interface GateWork {
    void on(GateFolder folder) throws IOException;
  }

  /** A gate with marks missing would keep popular titles out, so after a fault it stays open. */
  private void onGate(GateWork work) {
    if (gate == null || gateFailed) {
      return;
    }
    try {
      work.on(gate);
    } catch (IOException e) {
      gateFailed = true;
      guide.stopGating();
      warnings.raise(
          ActiveWarnings.Condition.GATE,
          "the gate is given up until a restart: " + ActiveWarnings.causeOf(e));
    }
  }
}
