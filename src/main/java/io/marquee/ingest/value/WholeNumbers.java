package io.marquee.ingest.value;

import io.marquee.event.Event;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Format;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.text.Utf8;
import io.marquee.input.BadInputException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Counts and sizes: whole numbers, also as spreadsheets write them (12.0, 1.2E+3, 1 200, 2GB). */
public final class WholeNumbers {
  private static final int MAX_CHARS = 40;
  private static final Pattern DECIMAL = Pattern.compile("\\+?\\d+([.,]\\d+)?([eE][+-]?\\d{1,2})?");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([,.' ])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]0+)?");
  private static final Pattern TWO_WAYS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern WITH_UNIT =
      Pattern.compile("(\\d+(?:\\.\\d+|,\\d\\d?)?) ?((?:[kKMGT]i?)?)B");

  private WholeNumbers() {}

  /** The field's value, or {@code absent} if it has none. */
  public static long read(Row row, Field field, long absent) {
    if (!row.has(field)) {
      return absent;
    }
    long plain = row.number(field);
    return plain >= 0 ? plain : spelled(row, field);
  }

  /** The field's value however it is spelt, or -1 if it has none or is no amount. */
  public static long ifReadable(Row row, Field field) {
    try {
      return read(row, field, -1);
    } catch (BadInputException unreadable) {
      // These are a response's headers, which the row can do without.
      return -1;
    }
  }

  private static long spelled(Row row, Field field) {
    String given = Utf8.decode(row.source(field), row.start(field), row.end(field));
    // This turns full-width digits and no-break spaces into plain ones.
    String text =
        given.length() > MAX_CHARS ? "" : Normalizer.normalize(given, Normalizer.Form.NFKC).strip();
    if (row.isCommaSeparated() && GROUPED.matcher(text).matches() && text.indexOf('.') < 0) {
      text = text.replace(",", "");
    }
    boolean jsonNumber = row.format() == Format.JSON && text.indexOf(',') < 0;
    if (!jsonNumber && TWO_WAYS.matcher(text).matches()) {
      throw new BadInputException(
          "%s %s is ambiguous: the mark could set off thousands or decimals; write it without"
              .formatted(field.label(), BadInputException.quote(given)));
    }
    Matcher withUnit = WITH_UNIT.matcher(text);
    BigDecimal unit = BigDecimal.ONE;
    if (field != Field.COUNT && withUnit.matches()) {
      text = withUnit.group(1);
      int power =
          withUnit.group(2).isEmpty()
              ? 0
              : 1 + "KMGT".indexOf(Character.toUpperCase(withUnit.group(2).charAt(0)));
      unit = BigDecimal.valueOf(withUnit.group(2).length() == 2 ? 1024 : 1000).pow(power);
    }
    return whole(text, unit, field, given);
  }

  private static long whole(String number, BigDecimal unit, Field field, String given) {
    String text = number;
    Matcher grouped = GROUPED.matcher(text);
    if (!TWO_WAYS.matcher(text).matches() && grouped.matches()) {
      text = text.replace(grouped.group(1), "");
    }
    if (DECIMAL.matcher(text).matches()) {
      BigDecimal value = new BigDecimal(text.replace(',', '.')).multiply(unit);
      value = unit.longValue() == 1 ? value : value.setScale(0, RoundingMode.CEILING);
      if (value.stripTrailingZeros().scale() <= 0
          && value.compareTo(BigDecimal.valueOf(Event.MAX_COUNT)) <= 0) {
        return value.longValue();
      }
    }
    throw new BadInputException(
        "%s must be a whole number from 0 to 10^15, not %s"
            .formatted(field.label(), Excerpts.of(given)));
  }
}
