package io.marquee.cluster.partition;

import io.marquee.codec.CapturedState;
import io.marquee.codec.Output;
import io.marquee.estimate.DaemonThreads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * A snapshot on its way to a partition's store. Only the stream thread may write there, so another
 * thread encodes the captured state, at most a few megabytes ahead of what has been taken.
 */
final class SnapshotChunks implements AutoCloseable {
  private static final int CHUNKS_AHEAD = 16;
  private static final long RECHECK_MILLIS = 20;

  /** A partition has one snapshot under way at most. */
  private static final Executor ENCODERS = DaemonThreads.pool("marquee-snapshot", 1024);

  private final BlockingQueue<byte[]> chunks = new LinkedBlockingQueue<>(CHUNKS_AHEAD);
  private final CompletableFuture<Long> encodingNanos;
  private long waitingNanos;
  private volatile boolean abandoned;

  SnapshotChunks(int version, CapturedState state) {
    encodingNanos = CompletableFuture.supplyAsync(() -> encode(version, state), ENCODERS);
  }

  /** Passes on the chunks that are ready, and returns whether those were the last. */
  boolean takeReady(Consumer<byte[]> store) {
    boolean ended = encodingNanos.isDone();
    List<byte[]> ready = new ArrayList<>();
    chunks.drainTo(ready);
    ready.forEach(store);
    return ended;
  }

  void takeRest(Consumer<byte[]> store) {
    while (!takeReady(store)) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
  }

  /** For once all are taken. It throws if the encoding failed. */
  long encodingNanos() {
    return encodingNanos.join();
  }

  @Override
  public void close() {
    abandoned = true;
  }

  private long encode(int version, CapturedState state) {
    try (state) {
      long start = System.nanoTime();
      Output out =
          new Output((bytes, from, length) -> hand(Arrays.copyOfRange(bytes, from, from + length)));
      out.putCount(version);
      out.endEntry();
      state.write(out);
      return System.nanoTime() - start - waitingNanos;
    }
  }

  private void hand(byte[] chunk) throws IOException {
    long start = System.nanoTime();
    try {
      while (!chunks.offer(chunk, RECHECK_MILLIS, TimeUnit.MILLISECONDS)) {
        if (abandoned) {
          throw new IOException("the partition has left this replica");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    waitingNanos += System.nanoTime() - start;
  }
}
