package io.marquee.place.replication;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;

/** Writes examples as {@link ShippedExamples} reads them. */
public final class ExampleText {
  private static final int PLACES = 3;

  private ExampleText() {}

  public static String format(List<Example> examples) {
    StringBuilder text = new StringBuilder("popular,action,");
    text.append(String.join(",", Measurements.FEATURES)).append('\n');
    for (Example example : examples) {
      text.append(example.popular()).append(',').append(example.action().label()).append(',');
      text.append(
          Arrays.stream(example.features()).mapToObj(ExampleText::rounded).collect(joining(",")));
      text.append('\n');
    }
    return text.toString();
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(value)
        .setScale(PLACES, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }
}
