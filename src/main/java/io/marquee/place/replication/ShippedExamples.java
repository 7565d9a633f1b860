package io.marquee.place.replication;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The decisions of simulated AREN that live plans train Hermes on. The jar carries the examples and
 * not a model, so that every kernel is on offer; training takes a fraction of a second.
 */
final class ShippedExamples {
  private static final String RESOURCE = "aren-decisions.csv";
  private static final Map<Kernel, Hermes> MODELS = new ConcurrentHashMap<>();

  private ShippedExamples() {}

  static Hermes model(Kernel kernel) {
    return MODELS.computeIfAbsent(kernel, key -> new Hermes(read(), key));
  }

  static List<Example> read() {
    try (InputStream in =
        Objects.requireNonNull(ShippedExamples.class.getResourceAsStream(RESOURCE))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(ShippedExamples::parse)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Example parse(String line) {
    String[] cells = line.split(",", -1);
    return new Example(
        Arrays.stream(cells).skip(2).mapToDouble(Double::parseDouble).toArray(),
        Boolean.parseBoolean(cells[0]),
        Action.valueOf(cells[1].toUpperCase(Locale.ROOT)));
  }
}
