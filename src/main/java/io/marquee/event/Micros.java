package io.marquee.event;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;

/** The core keeps every time and span as a {@code long} of microseconds; times count from 1970. */
public final class Micros {
  public static final long SECOND = 1_000_000;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  private Micros() {}

  public static long of(Duration span) {
    return TimeUnit.MICROSECONDS.convert(span);
  }

  public static long of(Instant time) {
    return of(Duration.between(Instant.EPOCH, time));
  }

  public static Instant toInstant(long time) {
    return Instant.EPOCH.plus(time, ChronoUnit.MICROS);
  }

  public static Duration toDuration(long span) {
    return Duration.of(span, ChronoUnit.MICROS);
  }

  public static double toSeconds(double span) {
    return span / SECOND;
  }
}
