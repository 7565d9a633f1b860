package io.marquee.simulate;

import io.marquee.input.BadInputException;
import io.marquee.input.Numbers;
import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.trace.Trace;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A capacity as it was typed: videos, bytes, or a share of a catalogue that is not yet known.
 *
 * @param share of the catalogue, or zero if {@code fixed} says it all
 */
record CacheSize(Capacity fixed, double share) {
  private static final Pattern BYTES =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([kmgtp])(i?))?b");
  private static final long LARGEST = 1L << 60;

  static CacheSize parse(String typed) {
    String text = typed.strip();
    if (text.endsWith("%")) {
      String percent = text.substring(0, text.length() - 1);
      double share = Numbers.decimal("a capacity in percent", percent, 1e-6, 100) / 100;
      return new CacheSize(new Capacity(text, 1, false), share);
    }
    if (text.matches("\\d{1,18}") && Long.parseLong(text) > 0) {
      return new CacheSize(new Capacity(text, Long.parseLong(text), false), 0);
    }
    Matcher bytes = BYTES.matcher(text.toLowerCase(Locale.ROOT));
    if (bytes.matches()) {
      int power = bytes.group(2) == null ? 0 : "kmgtp".indexOf(bytes.group(2)) + 1;
      BigDecimal unit = BigDecimal.valueOf("i".equals(bytes.group(3)) ? 1024 : 1000).pow(power);
      BigDecimal amount = new BigDecimal(bytes.group(1)).multiply(unit);
      if (amount.doubleValue() >= 1 && amount.doubleValue() <= LARGEST) {
        return new CacheSize(new Capacity(text, amount.longValue(), true), 0);
      }
    }
    throw new BadInputException(
        "capacity must be above zero, in videos (200), bytes (2TB, 500GiB) or percent (20%), not "
            + BadInputException.quote(text));
  }

  Capacity resolve(Trace.Catalogue catalogue) {
    int unsized = fixed.inBytes() ? catalogue.firstWithoutSize() : -1;
    if (unsized >= 0) {
      throw new BadInputException(
          "a capacity in bytes needs the size of every video, and %s has none; add a size column,"
                  .formatted(BadInputException.quote(catalogue.id(unsized)))
              + " or give the capacity in videos");
    }
    return share == 0
        ? fixed
        : new Capacity(fixed.label(), Math.max(1, Math.round(share * catalogue.count())), false);
  }
}
