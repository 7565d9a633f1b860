package io.marquee.place.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.Amount;
import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import java.text.Normalizer;
import java.time.Duration;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A part of a JSON request that knows its place, so that every error names it: {@code
 * caches[2].capacity}. Reading one that is absent, null or of the wrong kind throws {@link
 * BadInputException}.
 */
public final class Value {
  private static final int MAX_ID_BYTES = 1024;
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private final JsonNode node;
  private final String path;

  private Value(JsonNode node, String path) {
    this.node = node;
    this.path = path;
  }

  /** Reads a document in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
  public static Value parse(byte[] json) {
    try {
      return new Value(JSON.readTree(json), "");
    } catch (JacksonException e) {
      TokenStreamLocation at = e.getLocation();
      String where =
          at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr());
      // Jackson's message goes on to name its own classes and settings.
      String why =
          String.valueOf(e.getOriginalMessage())
              .split(" \\(start marker|: (enable|maybe)| found after| \\(`|, from `|\\R", 2)[0];
      throw new BadInputException("not valid JSON" + where + ": " + why);
    }
  }

  /** What errors call this value. */
  public String name() {
    return path.isEmpty() ? "the request" : path;
  }

  public boolean isAbsent() {
    return node.isMissingNode() || node.isNull();
  }

  public boolean isObject() {
    return node.isObject();
  }

  /** What {@code reader} makes of this value, or {@code fallback} if it is absent. */
  public <T> T or(T fallback, Function<Value, T> reader) {
    return isAbsent() ? fallback : reader.apply(this);
  }

  public Value field(String name) {
    require(node.isObject(), "a JSON object");
    return new Value(node.path(name), path.isEmpty() ? name : path + "." + name);
  }

  /** Fails if this object has any other field, so that a misspelt one is never passed over. */
  public Value allowOnly(String... names) {
    require(node.isObject(), "a JSON object");
    List<String> known = List.of(names);
    for (String name : node.propertyNames()) {
      if (!known.contains(name)) {
        throw BadInputException.unknown(path.isEmpty() ? "field" : path + " field", name, known);
      }
    }
    return this;
  }

  /** An object whose keys are the user's own, in their order. */
  public Map<String, Value> entries() {
    require(node.isObject(), "a JSON object");
    Map<String, Value> entries = new LinkedHashMap<>();
    node.forEachEntry(
        (key, child) ->
            entries.put(
                composed(key), new Value(child, path + "[" + BadInputException.quote(key) + "]")));
    return entries;
  }

  public List<Value> list() {
    require(node.isArray(), "a list");
    return new AbstractList<>() {
      @Override
      public Value get(int index) {
        return new Value(node.path(index), path + "[" + index + "]");
      }

      @Override
      public int size() {
        return node.size();
      }
    };
  }

  /** A string, or a number's digits. */
  public String text() {
    require(node.isString() || node.isNumber(), "text or a number");
    return node.isDouble() && Double.isFinite(node.doubleValue())
        ? node.decimalValue().stripTrailingZeros().toPlainString()
        : node.asString();
  }

  /** The id of a video, a node or a cache, with its accents composed as in events. */
  public String id() {
    require(node.isString() || node.isIntegralNumber(), "text in quotes");
    String id = composed(node.asString());
    require(
        !id.isEmpty() && id.getBytes(UTF_8).length <= MAX_ID_BYTES,
        "from 1 to " + MAX_ID_BYTES + " bytes long");
    return id;
  }

  public List<String> ids() {
    return list().stream().map(Value::id).toList();
  }

  /** One of {@code choices}. */
  public String choice(String... choices) {
    if (!List.of(choices).contains(text())) {
      throw BadInputException.unknown(name(), text(), List.of(choices));
    }
    return text();
  }

  public double decimal(double least, double most) {
    return Numbers.decimal(name(), text(), least, most);
  }

  public int whole(int least, int most) {
    return (int) Numbers.whole(name(), text(), least, most);
  }

  /** A duration above zero. */
  public Duration duration() {
    return Durations.parsePositive(name(), text());
  }

  public Amount amount() {
    return Amount.parse(name(), text());
  }

  /** A video's size: a number of bytes above zero, with or without a unit. */
  public long size() {
    try {
      long size = amount().value();
      if (size > 0) {
        return size;
      }
    } catch (BadInputException e) {
      // Reported below, as a size.
    }
    throw new BadInputException(
        "%s must be a size above zero, such as 1200000000 or 1.2GB, not %s"
            .formatted(name(), BadInputException.quote(text())));
  }

  private static String composed(String id) {
    return Normalizer.normalize(id, Normalizer.Form.NFC);
  }

  private void require(boolean holds, String expected) {
    if (!holds) {
      throw new BadInputException(
          name() + (isAbsent() && !path.isEmpty() ? " is required" : " must be " + expected));
    }
  }
}
