package io.marquee.ingest.value;

import io.marquee.event.Micros;
import io.marquee.ingest.text.Bytes;
import java.time.DateTimeException;
import java.time.LocalDate;

/**
 * The fast path for the two spellings that logs use: 2026-01-31T08:00:00.5+01:00 and
 * 31/Jan/2026:08:00:00 +0100. A formatter would cost more than all the rest of a line.
 */
public final class LogTimes {
  /** What a reader of times returns for text that is not in its spelling. */
  public static final long UNREAD = Long.MIN_VALUE;

  private static final String MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
  private static final int ISO_DATE = "2026-01-31".length();
  private static final int COMMON_DATE = "31/Jan/2026".length();
  private static final int CLOCK = "T08:00:00".length();
  private static final int INVALID = -1_000_000;

  private LogTimes() {}

  public static long read(byte[] text, int start, int end) {
    if (end - start >= ISO_DATE && text[start + 4] == '-' && text[start + 7] == '-') {
      long day = day(year(text, start), two(text, start + 5), two(text, start + 8));
      return end - start == ISO_DATE ? day : withClock(day, text, start + ISO_DATE, end);
    }
    if (end - start > COMMON_DATE && text[start + 2] == '/' && text[start + 6] == '/') {
      long day = day(year(text, start + 7), month(text, start + 3), two(text, start));
      return withClock(day, text, start + COMMON_DATE, end);
    }
    return UNREAD;
  }

  /** The digits after a decimal point, in millionths. */
  public static long millionths(byte[] text, int start, int end) {
    long value = 0;
    for (int at = start; at < start + 6; at++) {
      value = value * 10 + (at < end ? text[at] - '0' : 0);
    }
    return value;
  }

  private static long withClock(long day, byte[] text, int start, int end) {
    if (day == UNREAD || end - start < CLOCK || "T :".indexOf(text[start]) < 0) {
      return UNREAD;
    }
    long seconds = secondOfDay(text, start + 1);
    int at = start + CLOCK;
    long fraction = 0;
    if (at < end && text[at] == '.') {
      int digitsEnd = Bytes.skipDigits(text, at + 1, end);
      fraction = millionths(text, at + 1, digitsEnd);
      at = digitsEnd;
    }
    long offset = offset(text, at < end && text[at] == ' ' ? at + 1 : at, end);
    return seconds < 0 || offset == UNREAD
        ? UNREAD
        : day + seconds * Micros.SECOND + fraction - offset;
  }

  private static long secondOfDay(byte[] text, int at) {
    int hour = two(text, at);
    int minute = two(text, at + 3);
    int second = two(text, at + 6);
    boolean valid = text[at + 2] == ':' && text[at + 5] == ':' && hour < 24 && minute < 60;
    // The 61st second is a leap second.
    return valid && second <= 60 ? hour * 3600L + minute * 60L + second : INVALID;
  }

  private static long offset(byte[] text, int start, int end) {
    int length = end - start;
    if (length == 0 || (length == 1 && text[start] == 'Z')) {
      return 0;
    }
    if (Bytes.is(text, start, end, "GMT") || Bytes.is(text, start, end, "UTC")) {
      return 0;
    }
    boolean shaped = length == "+0100".length() || (length == 6 && text[start + 3] == ':');
    if (!shaped || (text[start] != '+' && text[start] != '-')) {
      return UNREAD;
    }
    int minute = two(text, end - 2);
    int minutes = two(text, start + 1) * 60 + minute;
    if (minutes < 0 || minute >= 60 || minutes > 18 * 60) {
      return UNREAD;
    }
    return (text[start] == '+' ? minutes : -minutes) * Micros.MINUTE;
  }

  private static long day(int year, int month, int day) {
    if (year < 0) {
      return UNREAD;
    }
    try {
      return LocalDate.of(year, month, day).toEpochDay() * Micros.DAY;
    } catch (DateTimeException e) {
      return UNREAD;
    }
  }

  private static int month(byte[] text, int at) {
    for (int i = 0; i < MONTHS.length(); i += 3) {
      if (text[at + 2] == MONTHS.charAt(i + 2)
          && text[at + 1] == MONTHS.charAt(i + 1)
          && text[at] == MONTHS.charAt(i)) {
        return i / 3 + 1;
      }
    }
    return INVALID;
  }

  private static int year(byte[] text, int at) {
    return two(text, at) * 100 + two(text, at + 2);
  }

  /** Two digits, or a number so far below zero that no sum with it is valid. */
  private static int two(byte[] text, int at) {
    return Bytes.isDigit(text[at]) && Bytes.isDigit(text[at + 1])
        ? (text[at] - '0') * 10 + text[at + 1] - '0'
        : INVALID;
  }
}
