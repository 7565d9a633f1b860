package io.marquee.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a misspelt one was meant to be. */
public final class Spelling {
  private static final int LONGEST_NAME = 100;
  private static final int MOST_SLIPS = 3;

  private Spelling() {}

  /** The known name that is fewest slips away, if any is near. Case and punctuation are free. */
  public static Optional<String> nearest(String given, Collection<String> known) {
    String typed = letters(given);
    if (typed.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    int allowed = Math.min(MOST_SLIPS, (typed.length() + 2) / 4);
    return known.stream()
        .min(Comparator.comparingInt(name -> slips(typed, letters(name))))
        .filter(name -> slips(typed, letters(name)) <= allowed);
  }

  /** The end of a message about a misspelt name. */
  public static String hint(Optional<String> nearest) {
    return nearest.map(name -> "; did you mean " + name + "?").orElse(".");
  }

  /** The letters and digits of a name, in lower case. */
  public static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** The edit distance, in which two letters swapped count once. */
  private static int slips(String one, String other) {
    int[][] slips = new int[one.length() + 1][other.length() + 1];
    for (int i = 0; i <= one.length(); i++) {
      for (int j = 0; j <= other.length(); j++) {
        if (i == 0 || j == 0) {
          slips[i][j] = i + j;
          continue;
        }
        int replaced = slips[i - 1][j - 1] + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
        slips[i][j] = Math.min(replaced, Math.min(slips[i - 1][j], slips[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && one.charAt(i - 1) == other.charAt(j - 2)
            && one.charAt(i - 2) == other.charAt(j - 1)) {
          slips[i][j] = Math.min(slips[i][j], slips[i - 2][j - 2] + 1);
        }
      }
    }
    return slips[one.length()][other.length()];
  }
}
