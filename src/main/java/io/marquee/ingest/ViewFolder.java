package io.marquee.ingest;

import io.marquee.event.EventBatch;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * Folds a log's requests into views once, for all who count them, in bounded memory. Listeners may
 * not keep a batch. Not thread-safe.
 */
public final class ViewFolder {
  /** Rows may be this far out of order and still fold as if they were sorted. */
  private static final int FOLD_ROWS = 1 << 17;

  private final Views views;
  private final EventBatch unfolded = new EventBatch();
  private Consumer<EventBatch> before = batch -> {};
  private Consumer<EventBatch> after = batch -> {};

  public ViewFolder(Duration viewIdle) {
    views = new Views(viewIdle, Views.DEFAULT_CAPACITY);
  }

  /** Shows the listener each batch while it still has its viewers. */
  public void beforeFolding(Consumer<EventBatch> listener) {
    before = before.andThen(listener);
  }

  /** Shows the listener each batch once only the requests that start a view count. */
  public void afterFolding(Consumer<EventBatch> listener) {
    after = after.andThen(listener);
  }

  /** Keeps one request until enough have come, or until {@link #flush}. */
  public void add(EventBatch batch, int row) {
    unfolded.add(batch, row);
    if (unfolded.size() == FOLD_ROWS) {
      flush();
    }
  }

  public void flush() {
    fold(unfolded);
    unfolded.clear();
  }

  /** Folds a whole batch now, for a caller whose batches come in time order. */
  public void fold(EventBatch batch) {
    before.accept(batch);
    views.fold(batch);
    after.accept(batch);
  }
}
