package io.marquee.cluster;

import io.marquee.codec.DamageException;
import io.marquee.input.BadInputException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;

/**
 * Decides what follows the death of a stream thread. A new thread starts its partitions again from
 * their stores, which mends anything passing. A fault that keeps coming back stops the replica,
 * which would otherwise look alive and never answer; but an absent Kafka is waited for. Five deaths
 * a thread in half an hour is a rule of thumb for a fault that will not pass.
 */
final class StreamRestartPolicy implements StreamsUncaughtExceptionHandler {
  private static final System.Logger LOG = System.getLogger(StreamRestartPolicy.class.getName());
  private static final int DEATHS_A_THREAD = 5;
  private static final long WINDOW_NANOS = Duration.ofMinutes(30).toNanos();

  private final int mostDeaths;
  private final LongSupplier nanoTime;
  private final Deque<Long> deaths = new ArrayDeque<>();

  StreamRestartPolicy(int threads, LongSupplier nanoTime) {
    this.mostDeaths = threads * DEATHS_A_THREAD;
    this.nanoTime = nanoTime;
  }

  @Override
  public synchronized StreamThreadExceptionResponse handle(Throwable fault) {
    boolean passing = false;
    Throwable root = fault;
    for (Throwable cause = fault; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException
          || cause instanceof DamageException
          || cause instanceof Error) {
        return giveUp(cause);
      }
      passing |= cause instanceof RetriableException;
      root = cause;
    }
    long now = nanoTime.getAsLong();
    deaths.removeIf(then -> now - then > WINDOW_NANOS);
    if (!passing) {
      deaths.add(now);
    }
    return deaths.size() > mostDeaths ? giveUp(root) : StreamThreadExceptionResponse.REPLACE_THREAD;
  }

  private static StreamThreadExceptionResponse giveUp(Throwable cause) {
    LOG.log(Level.ERROR, "This replica cannot go on: {0}", cause.toString());
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }
}
