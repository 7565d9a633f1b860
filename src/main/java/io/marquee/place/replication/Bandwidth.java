package io.marquee.place.replication;

import io.marquee.input.BadInputException;
import io.marquee.place.request.Value;
import io.marquee.report.Figures;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Bits a second, as people write them: {@code 5000000}, {@code 5Mbps} or {@code 10 Gbit/s}. */
final class Bandwidth {
  /** The b must be small, because 5MBps is as likely to mean bytes. */
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,16}(?:\\.\\d{1,18})?) ?(?:([kKmMgGtT])?(?:bps|bit/s|b/s))?");

  private static final List<String> PREFIXES = List.of("", "k", "M", "G", "T");
  private static final double MOST = 1e15;

  private Bandwidth() {}

  /** Reads zero or more. */
  static double read(Value value) {
    Matcher form = FORM.matcher(value.text().strip());
    if (form.matches()) {
      String prefix = form.group(2);
      int power = prefix == null ? 0 : "kmgt".indexOf(prefix.toLowerCase(Locale.ROOT)) + 1;
      double bandwidth = Double.parseDouble(form.group(1)) * Math.pow(1000, power);
      if (bandwidth <= MOST) {
        return bandwidth;
      }
    }
    throw new BadInputException(
        "%s must be bits a second, such as 5000000, 5Mbps or 10Gbps, up to 1000Tbps, not %s"
            .formatted(value.name(), BadInputException.quote(value.text())));
  }

  static double readPositive(Value value) {
    double bandwidth = read(value);
    if (bandwidth < 1) {
      throw new BadInputException(value.name() + " must be at least one bit a second");
    }
    return bandwidth;
  }

  static String format(double bandwidth) {
    double amount = bandwidth;
    int power = 0;
    while (amount >= 1000 && power < PREFIXES.size() - 1) {
      amount /= 1000;
      power++;
    }
    return Figures.decimal(amount, power == 0 ? 0 : 1) + " " + PREFIXES.get(power) + "bit/s";
  }
}
