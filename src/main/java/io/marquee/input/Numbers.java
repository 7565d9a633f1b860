package io.marquee.input;

import java.math.BigDecimal;

/** Numbers typed by a user, with errors that state the valid range. */
public final class Numbers {
  private Numbers() {}

  /** Reads a whole number from {@code least} to {@code most}. */
  public static long whole(String name, String text, long least, long most) {
    try {
      long value = Long.parseLong(text.strip());
      if (value >= least && value <= most) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Reported below, with the range.
    }
    throw new BadInputException(
        "%s must be a whole number from %d to %d, not %s"
            .formatted(name, least, most, BadInputException.quote(text)));
  }

  /** Reads a number from {@code least} to {@code most}. */
  public static double decimal(String name, String text, double least, double most) {
    try {
      // Unlike parseDouble, this refuses "NaN", "1d" and hexadecimal.
      double value = new BigDecimal(text.strip()).doubleValue();
      if (value >= least && value <= most) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Reported below, with the range.
    }
    throw new BadInputException(
        "%s must be a number from %s to %s, not %s"
            .formatted(name, plain(least), plain(most), BadInputException.quote(text)));
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
