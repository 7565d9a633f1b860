package io.marquee.web.http;

import io.netty.channel.Channel;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Closes connections past a limit, and says so in one line a minute. Reactor Netty's own limit logs
 * a stack trace for each, just when the service has least time to spare. Thread-safe.
 */
final class ConnectionLimit {
  private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final int limit;
  private final Semaphore places;
  private final LongSupplier nanoClock;
  private final Consumer<String> log;
  private long refused;
  private long nextLineNanos;

  ConnectionLimit(int limit, LongSupplier nanoClock, Consumer<String> log) {
    this.limit = limit;
    this.places = new Semaphore(limit);
    this.nanoClock = nanoClock;
    this.log = log;
    this.nextLineNanos = nanoClock.getAsLong();
  }

  /** Takes a new connection, before anything has been read from it. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing more can be done if closing fails.
  void admit(Channel connection) {
    if (places.tryAcquire()) {
      connection.closeFuture().addListener(closed -> places.release());
    } else {
      countRefusal();
      connection.close();
    }
  }

  private synchronized void countRefusal() {
    refused++;
    long now = nanoClock.getAsLong();
    if (now - nextLineNanos >= 0) {
      nextLineNanos = now + QUIET_NANOS;
      log.accept(
          "Refusing connections past marquee.limits.max-connections, %d; %d since the start"
              .formatted(limit, refused));
    }
  }
}
