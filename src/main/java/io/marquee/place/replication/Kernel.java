package io.marquee.place.replication;

import com.fasterxml.jackson.annotation.JsonValue;
import io.marquee.input.BadInputException;
import java.util.Arrays;
import java.util.Locale;

/** The four kernels that the paper compares. */
public enum Kernel {
  RBF,
  LINEAR,
  POLY,
  SIGMOID;

  /** Every label, the default first. */
  public static String[] labels() {
    return Arrays.stream(values()).map(Kernel::label).toArray(String[]::new);
  }

  public static Kernel named(String label) {
    return Arrays.stream(values())
        .filter(kernel -> kernel.label().equals(label))
        .findFirst()
        .orElseThrow(() -> BadInputException.unknown("kernel", label, Arrays.asList(labels())));
  }

  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
