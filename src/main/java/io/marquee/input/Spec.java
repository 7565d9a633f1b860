package io.marquee.input;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A name with options, such as {@code mipd:k=456,padding=oldest}. Read each option the name
 * supports, then call {@link #rejectUnread()} so that a misspelt one is an error. Not thread-safe.
 */
public final class Spec {
  private final String text;
  private final String name;
  private final Map<String, String> options = new LinkedHashMap<>();
  private final Set<String> known = new LinkedHashSet<>();

  public Spec(String text) {
    this.text = text;
    String[] parts = text.split("[:,]", -1);
    this.name = parts[0].strip().toLowerCase(Locale.ROOT);
    for (int i = 1; i < parts.length; i++) {
      String[] pair = parts[i].split("=", 2);
      if (pair.length < 2 || options.put(pair[0].strip(), pair[1].strip()) != null) {
        throw new BadInputException(
            "in %s, write each option once, as name=value"
                .formatted(BadInputException.quote(text)));
      }
    }
  }

  /** The whole spec, as it was typed. */
  public String text() {
    return text;
  }

  public String name() {
    return name;
  }

  public long whole(String option, long fallback, long least, long most) {
    String value = read(option);
    return value == null ? fallback : Numbers.whole(label(option), value, least, most);
  }

  public double decimal(String option, double fallback, double least, double most) {
    String value = read(option);
    return value == null ? fallback : Numbers.decimal(label(option), value, least, most);
  }

  public Duration duration(String option, Duration fallback) {
    String value = read(option);
    return value == null ? fallback : Durations.parsePositive(label(option), value);
  }

  /** One of {@code choices}; the first is the default. */
  public String choice(String option, String... choices) {
    String value = read(option);
    if (value != null && !List.of(choices).contains(value)) {
      throw BadInputException.unknown(label(option), value, List.of(choices));
    }
    return value == null ? choices[0] : value;
  }

  /** An option that reads {@code on} or {@code off}, and is on by default. */
  public boolean isOn(String option) {
    return choice(option, "on", "off").equals("on");
  }

  /** Fails if an option was given that nothing has read. */
  public void rejectUnread() {
    List<String> unread = new ArrayList<>(options.keySet());
    unread.removeAll(known);
    if (!unread.isEmpty()) {
      throw known.isEmpty()
          ? new BadInputException(name + " takes no options")
          : BadInputException.unknown(name + " option", unread.get(0), known);
    }
  }

  private @Nullable String read(String option) {
    known.add(option);
    return options.get(option);
  }

  private String label(String option) {
    return name + " " + option;
  }
}
