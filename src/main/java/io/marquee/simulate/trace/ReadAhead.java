package io.marquee.simulate.trace;

import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Fills one buffer on a thread of its own while the caller works on another. Reading and numbering
 * a trace cost about the same, so on two cores each hides the other.
 */
final class ReadAhead<T> implements AutoCloseable {
  interface Filler<T> {
    void fill(T buffer) throws IOException;
  }

  private final ExecutorService reader = Executors.newSingleThreadExecutor();
  private final Filler<T> filler;
  private T spare;
  private Future<T> coming;

  /** The filler is called once more than {@link #next}, so also after the end of its input. */
  ReadAhead(T first, T second, Filler<T> filler) {
    this.filler = filler;
    spare = second;
    coming = reader.submit(() -> fill(first));
  }

  /** The next full buffer, which is the caller's until the next call. */
  T next() throws IOException {
    T ready = await();
    T free = spare;
    coming = reader.submit(() -> fill(free));
    spare = ready;
    return ready;
  }

  @Override
  public void close() {
    reader.shutdownNow();
  }

  private T fill(T buffer) throws IOException {
    filler.fill(buffer);
    return buffer;
  }

  private T await() throws IOException {
    try {
      return coming.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException fault) {
        throw fault;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException fault ? fault : new IllegalStateException(e);
    }
  }
}
