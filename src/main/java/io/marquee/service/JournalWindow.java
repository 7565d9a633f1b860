package io.marquee.service;

import io.marquee.event.Micros;
import io.marquee.ingest.Times;
import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import java.util.Locale;

/** The event times that a simulation takes from the journal: {@code from} up to {@code to}. */
record JournalWindow(long from, long to) {
  /** Days are UTC, and like spans they count back from the service's clock. */
  static JournalWindow parse(String text, long clock) {
    String given = text.strip();
    long today = clock - clock % Micros.DAY;
    try {
      return switch (given.toLowerCase(Locale.ROOT)) {
        case "all" -> new JournalWindow(0, clock + 1);
        case "today" -> day(today);
        case "yesterday" -> day(today - Micros.DAY);
        default -> spelledOut(given, clock);
      };
    } catch (BadInputException e) {
      throw new BadInputException(
          "journal must be all, today, yesterday, a span such as 6h, a date, or START/END, not "
              + BadInputException.quote(text));
    }
  }

  private static JournalWindow spelledOut(String text, long clock) {
    if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
      return day(Times.parse(text));
    }
    int slash = text.indexOf('/');
    return slash < 0
        ? new JournalWindow(clock - Micros.of(Durations.parsePositive("journal", text)), clock + 1)
        : new JournalWindow(
            Times.parse(text.substring(0, slash)), Times.parse(text.substring(slash + 1)));
  }

  private static JournalWindow day(long start) {
    return new JournalWindow(start, start + Micros.DAY);
  }

  boolean contains(long time) {
    return time >= from && time < to;
  }
}
