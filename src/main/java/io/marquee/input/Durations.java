package io.marquee.input;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as operators write them: {@code 90s}, {@code 30m}, {@code 1.5h}, {@code 2d}. */
public final class Durations {
  private record Unit(String suffix, long millis) {}

  private static final List<Unit> LARGEST_FIRST =
      List.of(
          new Unit("d", 86_400_000),
          new Unit("h", 3_600_000),
          new Unit("m", 60_000),
          new Unit("s", 1_000),
          new Unit("ms", 1));
  private static final Pattern FORM = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?([a-z]{0,2})");
  private static final Duration LONGEST = ChronoUnit.CENTURIES.getDuration();

  private Durations() {}

  /** Reads a duration of zero or more. {@code name} is what an error calls it. */
  public static Duration parse(String name, String text) {
    Matcher form = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (form.matches()) {
      BigDecimal amount = new BigDecimal(form.group(1));
      if (amount.signum() == 0 && form.group(2).isEmpty()) {
        return Duration.ZERO;
      }
      for (Unit unit : LARGEST_FIRST) {
        double millis = amount.doubleValue() * unit.millis();
        if (unit.suffix().equals(form.group(2)) && millis <= LONGEST.toMillis()) {
          return Duration.ofMillis(Math.round(millis));
        }
      }
    }
    throw new BadInputException(
        "%s must be a duration such as 90s, 30m, 6h or 2d, up to 100 years, not %s"
            .formatted(name, BadInputException.quote(text)));
  }

  /** Reads a duration above zero. */
  public static Duration parsePositive(String name, String text) {
    Duration duration = parse(name, text);
    if (duration.isZero()) {
      throw new BadInputException(name + " must be longer than zero");
    }
    return duration;
  }

  /** Writes a duration in the largest unit that holds it exactly. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    for (Unit unit : LARGEST_FIRST) {
      if (millis != 0 && millis % unit.millis() == 0) {
        return millis / unit.millis() + unit.suffix();
      }
    }
    return "0s";
  }
}
