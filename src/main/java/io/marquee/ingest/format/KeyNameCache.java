package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.ingest.format.FieldNames.Name;
import io.marquee.ingest.text.Bytes;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Records repeat their keys in order, so each key is first compared with the last at its place. */
final class KeyNameCache {
  private static final int PLACES = 64;
  private static final int MAX_KEY_BYTES = 64;

  private final Function<String, @Nullable Name> names;
  private final byte[][] lastKeys = new byte[PLACES][];
  private final @Nullable Name[] lastNames = new Name[PLACES];

  KeyNameCache(Function<String, @Nullable Name> names) {
    this.names = names;
    Arrays.fill(lastKeys, new byte[0]);
  }

  /** The field that a record's key stands for. {@code place} counts the keys before it. */
  @Nullable Name name(int place, byte[] text, int start, int end) {
    int slot = place % PLACES;
    if (Bytes.equal(text, start, end, lastKeys[slot])) {
      return lastNames[slot];
    }
    Name name = names.apply(new String(text, start, end - start, UTF_8));
    if (end - start <= MAX_KEY_BYTES) {
      lastKeys[slot] = Arrays.copyOfRange(text, start, end);
      lastNames[slot] = name;
    }
    return name;
  }
}
