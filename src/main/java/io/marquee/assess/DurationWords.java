package io.marquee.assess;

import io.marquee.event.Micros;
import io.marquee.report.Figures;

/** Lengths of time as a sentence would give them. */
final class DurationWords {
  private DurationWords() {}

  /** Such as "3.5 days" or "40 minutes": in the largest unit of which there are two. */
  static String inWords(long micros) {
    long[] units = {Micros.DAY, Micros.HOUR, Micros.MINUTE, Micros.SECOND};
    String[] names = {"days", "hours", "minutes", "seconds"};
    int unit = 0;
    while (unit < units.length - 1 && micros < 2 * units[unit]) {
      unit++;
    }
    double count = (double) micros / (double) units[unit];
    String number = Figures.decimal(count, count < 10 ? 1 : 0).replaceFirst("\\.0$", "");
    return number.equals("1") ? "one second" : number + " " + names[unit];
  }
}
