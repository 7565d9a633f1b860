package io.marquee.ingest;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.Alias;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.event.RequestDetails;
import io.marquee.ingest.text.Bytes;
import io.marquee.input.BadInputException;
import java.time.Duration;

/**
 * Folds requests into views: a request counts unless the same viewer asked the same node for the
 * same video within the idle window, before or after it. Not thread-safe.
 *
 * <p>A player may send CMCD on only some requests, so one that has it also claims each {@link
 * Alias}. Requests without CMCD do not count near a claim. The first session to claim a view that
 * such requests began takes it over, and any further session is a view of its own.
 */
public final class Views {
  /** Fills a table of 2^20 places, which takes 24 MB. */
  public static final int DEFAULT_CAPACITY = 750_000;

  private static final long MILLI = 1000;
  private static final Alias[] ALIASES = Alias.values();

  private final RequestTimes requests;

  /**
   * Claims, and under the complement of its key each view that counted under its URL's video. They
   * have a table of their own so that they never push out a viewer.
   */
  private final RequestTimes claims;

  public Views(Duration idle, int capacity) {
    if (idle.compareTo(Duration.ofSeconds(1)) < 0 || Micros.of(idle) > 7 * Micros.DAY) {
      throw new BadInputException("view-idle must be from 1s to 7d");
    }
    this.requests = new RequestTimes(idle.toMillis(), capacity);
    this.claims = new RequestTimes(idle.toMillis(), capacity);
  }

  private Views(Views other) {
    this.requests = other.requests.copy();
    this.claims = other.claims.copy();
  }

  public Views copy() {
    return new Views(this);
  }

  /** Sets to 0 the count of each request that is part of a view already counted. */
  public void fold(EventBatch batch) {
    if (!batch.hasViewers()) {
      return;
    }
    long[] nodes = batch.nodes().stream().mapToLong(node -> Bytes.hash(0, node)).toArray();
    for (int row : TimeOrder.of(batch)) {
      // A cluster passes on requests that count elsewhere, for the sake of their claims.
      boolean folds = batch.count(row) > 0 || batch.details().hasAlias(row);
      if (folds
          && batch.viewer(row) != EventBatch.NO_VIEWER
          && !startsView(batch, row, nodes[batch.nodeIndex(row)])) {
        batch.setCount(row, 0);
      }
    }
    batch.forgetViewers();
  }

  /**
   * Mixes each viewer's hash with the video. Requests fold as before, but nothing in a stored batch
   * shows that two videos had the same viewer.
   */
  public static void unlink(EventBatch batch) {
    RequestDetails details = batch.details();
    for (int row = 0; batch.hasViewers() && row < batch.size(); row++) {
      if (batch.viewer(row) != EventBatch.NO_VIEWER) {
        batch.setViewer(row, oneWay(Bytes.hashVideo(batch.viewer(row), batch, row)));
      }
      if (details.hasAlias(row)) {
        for (Alias alias : ALIASES) {
          long viewer = details.viewer(row, alias);
          if (viewer != EventBatch.NO_VIEWER) {
            details.setViewer(row, alias, oneWay(withVideo(viewer, batch, row, alias)));
          }
        }
      }
    }
  }

  public void write(Output out) {
    requests.write(out);
  }

  /** Under another idle window, views under way count once more. */
  public void read(Input in) {
    requests.read(in);
  }

  public void writeClaims(Output out) {
    claims.write(out);
  }

  public void readClaims(Input in) {
    claims.read(in);
  }

  public int size() {
    return requests.size();
  }

  private boolean startsView(EventBatch batch, int row, long node) {
    long millis = batch.time(row) / MILLI;
    long key = Bytes.hashVideo(batch.viewer(row) ^ node, batch, row);
    boolean starts = requests.add(key, millis);
    if (starts && claims.hasNear(key, millis)) {
      // The claim must last as long as this request, or the next session would take it for a view.
      claims.add(key, millis);
      starts = false;
    }
    RequestDetails details = batch.details();
    if (!details.hasAlias(row)) {
      return starts;
    }
    boolean takesOver = false;
    boolean byUrl = details.hasUrlAlias(row) && claims.hasNear(~key, millis);
    for (Alias alias : ALIASES) {
      long viewer = details.viewer(row, alias);
      if (viewer != EventBatch.NO_VIEWER) {
        long claimed = withVideo(viewer ^ node, batch, row, alias);
        if (claims.add(claimed, millis) && starts && requests.hasNear(claimed, millis)) {
          takesOver = true;
          byUrl |= alias.isByUrl();
        }
      }
    }
    if (byUrl) {
      claims.add(~key, millis);
      details.setViewedByUrl(row);
    }
    return starts && !takesOver;
  }

  private static long withVideo(long seed, EventBatch batch, int row, Alias alias) {
    return alias.isByUrl()
        ? Bytes.hash(seed, batch.details().urlVideo(row))
        : Bytes.hashVideo(seed, batch, row);
  }

  /** Dropping half the bits is what makes a hash one-way. */
  private static long oneWay(long hash) {
    return hash >>> Integer.SIZE | 1L << Integer.SIZE;
  }
}
