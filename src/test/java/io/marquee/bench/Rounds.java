package io.marquee.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** One figure from each round of a benchmark. */
final class Rounds {
  private final List<Double> figures = new ArrayList<>();

  void add(double figure) {
    figures.add(figure);
    Collections.sort(figures);
  }

  /** The median, and the range in brackets. */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.2f (%.2f to %.2f)",
        figures.get(figures.size() / 2),
        figures.get(0),
        figures.get(figures.size() - 1));
  }
}
