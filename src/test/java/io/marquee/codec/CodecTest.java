package io.marquee.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final List<String> TEXTS = List.of("first", "second", "third");

  /** The texts that could be read, then "torn" or "damaged" if reading stopped early. */
  private static List<String> read(byte[] bytes) {
    List<String> found = new ArrayList<>();
    Input in = new Input(new ByteArrayInputStream(bytes), 0);
    try {
      while (in.nextEntry()) {
        found.add(in.getText());
      }
    } catch (DamageException e) {
      found.add(e.isTorn() ? "torn" : "damaged");
    }
    return found;
  }

  private static byte[] written(List<String> texts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Output out = new Output(bytes::write);
    for (String text : texts) {
      out.putText(text);
      out.endEntry();
    }
    return bytes.toByteArray();
  }

  @Test
  void valuesComeBackAcrossManyFrames() {
    long[] values = new Random(1).longs(100_000).map(value -> value >> (value & 63)).toArray();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Output out = new Output(bytes::write);
    for (long value : values) {
      out.putSigned(value);
      out.putCount(value);
      out.putLong(value);
      out.putOptionalText(value % 3 == 0 ? null : "é" + value);
    }
    out.endEntry();

    Input in = new Input(new ByteArrayInputStream(bytes.toByteArray()), 0).requireEntry();
    for (long value : values) {
      assertThat(in.getSigned()).isEqualTo(value);
      assertThat(in.getCount()).isEqualTo(value);
      assertThat(in.getLong()).isEqualTo(value);
      assertThat(in.getOptionalText()).isEqualTo(value % 3 == 0 ? null : "é" + value);
    }
    assertThat(in.nextEntry()).isFalse();
  }

  @Test
  void aCutAnywhereInTheLastEntryIsTorn() {
    byte[] whole = written(TEXTS);
    for (int length = written(TEXTS.subList(0, 2)).length + 1; length < whole.length; length++) {
      assertThat(read(Arrays.copyOf(whole, length))).containsExactly("first", "second", "torn");
    }
  }

  @Test
  void anEntryCutBetweenItsFramesIsTorn() {
    byte[] whole = written(List.of("x".repeat(Frames.MAX_PAYLOAD * 2)));
    assertThat(read(Arrays.copyOf(whole, Frames.MAX_BYTES))).containsExactly("torn");
  }

  @Test
  void zerosOrRubbishAfterTheLastEntryAreTorn() {
    byte[] whole = written(TEXTS);
    byte[] longer = Arrays.copyOf(whole, whole.length + 600_000);
    assertThat(read(longer)).containsExactly("first", "second", "third", "torn");

    Arrays.fill(longer, whole.length, longer.length, (byte) 'x');
    assertThat(read(longer)).containsExactly("first", "second", "third", "torn");

    Arrays.fill(longer, whole.length - 6, longer.length, (byte) 0);
    assertThat(read(longer)).containsExactly("first", "second", "torn");
  }

  @Test
  void anyFlippedBitIsDamageEvenInTheLastEntry() {
    for (int bit = 0; bit < written(TEXTS).length * 8; bit++) {
      byte[] bytes = written(TEXTS);
      bytes[bit / 8] ^= (byte) (1 << bit % 8);
      assertThat(read(bytes)).as("bit %d", bit).endsWith("damaged");
    }
  }
}
