package io.marquee.agent;

import io.marquee.agent.edge.EdgeClient;
import io.marquee.agent.edge.EdgeKind;
import io.marquee.agent.edge.KeyFile;
import io.marquee.guide.EdgeControl.Touch;
import io.marquee.ingest.video.UrlTokens;
import io.marquee.input.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/**
 * Touches pictured objects by their keys, within a rate, while the edge is fit for it.
 *
 * <p>The rate is a token bucket, in which a slow answer costs more than one token. Keys are on
 * disk, in a {@link KeyFile}. The shares and the window are judgements, and not fitted to data.
 */
final class TouchSender implements Closeable {
  private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** An object that has just had a hit is held, so this many failures show a wrong key. */
  private static final int MAX_FAILED_PROBES = 3;

  /** The log is not read during a touch, so an edge that is slow to answer gets fewer. */
  private static final double MAX_SHARE_OF_TIME = 0.4;

  /** Shares are judged over this many keys or touches, and earn a warning above a fifth. */
  private static final int WINDOW = 1000;

  private static final int TOO_MANY = WINDOW / 5;

  private final EdgeClient edge;
  private final EdgeKind kind;
  private final KeyFile keys;
  private final ActiveWarnings warnings;
  private final int maxASecond;
  private double allowance;
  private long allowedNanos = System.nanoTime();
  private long restingUntilNanos = System.nanoTime();
  private boolean keysProven;
  private int failedProbes;
  private long keysOffered;
  private int unkeptLately;
  private String diskFault = "";
  private long touches;
  private long absentTouches;
  private int expiredLately;

  TouchSender(
      EdgeClient edge, EdgeKind kind, KeyFile keys, int maxASecond, ActiveWarnings warnings) {
    this.edge = edge;
    this.kind = kind;
    this.keys = keys;
    this.maxASecond = maxASecond;
    this.allowance = maxASecond;
    this.warnings = warnings;
  }

  long touches() {
    return touches;
  }

  long absentTouches() {
    return absentTouches;
  }

  /** Whether a touch has been seen to reach an object that the log named. */
  boolean areKeysProven() {
    return keysProven;
  }

  /**
   * Keeps the key of an object that has just entered the picture, unless it has a viewer's token.
   */
  void remember(int slot, long object, String key) {
    boolean kept = false;
    try {
      kept = isUsable(key) && keys.put(slot, object, key);
    } catch (IOException e) {
      diskFault = ActiveWarnings.causeOf(e);
    }
    unkeptLately += kept ? 0 : 1;
    if (++keysOffered % WINDOW == 0) {
      warnings.set(
          ActiveWarnings.Condition.UNKEPT_KEYS,
          unkeptLately > TOO_MANY,
          () -> "many objects cannot be touched, since their cache keys " + whyUnkept());
      unkeptLately = 0;
      diskFault = "";
    }
  }

  /** Tries the key of an object that has just had a hit, which a touch moves nowhere. */
  void prove(String key) {
    Touch touch = isUsable(key) ? send(key) : Touch.NOT_SENT;
    keysProven = touch == Touch.HELD;
    if (touch == Touch.ABSENT) {
      failedProbes++;
      restingUntilNanos = System.nanoTime() + SECOND_NANOS;
    }
    warnings.set(
        ActiveWarnings.Condition.KEYS,
        !keysProven && failedProbes >= MAX_FAILED_PROBES,
        () -> "touches do not find what the edge holds, so it is left alone: " + kind.forKeys());
  }

  Touch touch(int slot, long object) {
    String key = null;
    try {
      key = keys.get(slot, object);
    } catch (IOException e) {
      diskFault = ActiveWarnings.causeOf(e);
    }
    Touch touch = key == null ? Touch.NOT_SENT : send(key);
    if (touch != Touch.NOT_SENT) {
      absentTouches += touch == Touch.ABSENT ? 1 : 0;
      expiredLately += touch == Touch.EXPIRED ? 1 : 0;
      if (++touches % WINDOW == 0) {
        warnings.set(
            ActiveWarnings.Condition.EXPIRY,
            expiredLately > TOO_MANY,
            () -> "many objects expire before they would be evicted; cache them for longer");
        expiredLately = 0;
      }
    }
    return touch;
  }

  @Override
  public void close() throws IOException {
    try (keys) {
      edge.close();
    }
  }

  private String whyUnkept() {
    return diskFault.isEmpty()
        ? "are missing, too long, or hold viewers' tokens; take the tokens out of the edge's cache key"
        : "cannot be kept in --state-dir: " + diskFault;
  }

  private static boolean isUsable(String key) {
    return EdgeClient.canSend(key) && !UrlTokens.areIn(key);
  }

  private Touch send(String key) {
    long now = System.nanoTime();
    allowance =
        Math.min(maxASecond, allowance + (double) (now - allowedNanos) * maxASecond / SECOND_NANOS);
    allowedNanos = now;
    if (allowance < 1 || now - restingUntilNanos < 0) {
      return Touch.NOT_SENT;
    }
    try {
      Touch touch = edge.touch(key);
      warnings.clear(ActiveWarnings.Condition.EDGE);
      return touch;
    } catch (IOException | BadInputException e) {
      warnings.raise(
          ActiveWarnings.Condition.EDGE,
          "the edge cannot be touched: " + ActiveWarnings.causeOf(e));
      restingUntilNanos = System.nanoTime() + SECOND_NANOS;
      return Touch.NOT_SENT;
    } finally {
      double seconds = Math.min(1, (double) (System.nanoTime() - now) / SECOND_NANOS);
      allowance -= Math.max(1, maxASecond * seconds / MAX_SHARE_OF_TIME);
    }
  }
}
