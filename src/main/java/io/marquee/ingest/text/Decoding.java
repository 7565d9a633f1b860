package io.marquee.ingest.text;

import io.marquee.ingest.text.InflatingInput.Framing;
import io.marquee.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises compression and character sets by their first four bytes, and undoes them. */
public final class Decoding {
  /** A compressed file may be compressed again in transit. */
  private static final int MAX_LAYERS = 2;

  private static final Pattern ZLIB = Pattern.compile("78(01|5e|9c|da).*");
  private static final String GZIP = "1f8b";
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "504b0304", "a zip archive or an Excel workbook",
          "d0cf11e0", "an Excel workbook",
          "425a6839", "compressed with bzip2",
          "fd377a58", "compressed with xz",
          "ff060000", "compressed with snappy",
          "04224d18", "compressed with lz4");

  private Decoding() {}

  /**
   * Opens {@code raw} as UTF-8 text. Closing the result closes it.
   *
   * @param deflated whether the sender declared deflate, whose bare form has no mark of its own
   * @param charset the character set of text that has no byte-order mark; null for UTF-8
   * @param bounded wraps each layer in the limit on its size
   * @param reserve is told of the memory that decoding takes
   */
  public static InputStream open(
      InputStream raw,
      boolean deflated,
      @Nullable Charset charset,
      UnaryOperator<InputStream> bounded,
      LongConsumer reserve)
      throws IOException {
    PushbackInputStream in = decompress(raw, deflated, bounded, reserve);
    try {
      Charset actual = charsetOf(mark(in), charset);
      return actual == null ? in : new TranscodingInput(in, actual);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Like {@link #open}, for data that is not text. */
  public static PushbackInputStream decompress(
      InputStream raw, boolean deflated, UnaryOperator<InputStream> bounded, LongConsumer reserve)
      throws IOException {
    PushbackInputStream in = new PushbackInputStream(bounded.apply(raw), Integer.BYTES);
    try {
      String mark = mark(in);
      for (int layer = 0; layer < MAX_LAYERS; layer++) {
        InputStream inner = innerLayer(in, mark, deflated && layer == 0, reserve);
        if (inner == null) {
          break;
        }
        in = new PushbackInputStream(bounded.apply(inner), Integer.BYTES);
        mark = mark(in);
      }
      if (UNSUPPORTED.containsKey(mark)) {
        throw new BadInputException(
            "this is %s; send CSV, JSON or log text, plain or in gzip, deflate or zstd"
                .formatted(UNSUPPORTED.get(mark)));
      }
      return in;
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Whether data that starts so has, or may yet turn out to have, the mark of a compression. */
  public static boolean mayBeCompressed(byte[] start) {
    if (start.length < Integer.BYTES) {
      return true;
    }
    String mark = HexFormat.of().formatHex(start, 0, Integer.BYTES);
    return mark.startsWith(GZIP) || isZstd(mark) || isZlib(mark);
  }

  private static boolean isZstd(String mark) {
    return mark.equals("28b52ffd") || (mark.startsWith("5") && mark.startsWith("2a4d18", 2));
  }

  private static boolean isZlib(String mark) {
    return mark.startsWith("78") && ZLIB.matcher(mark).matches();
  }

  /** Undoes gzip alone, for data that is not text. Damage is a {@link BadInputException}. */
  public static InputStream gunzip(InputStream compressed) {
    return new InflatingInput(compressed, Framing.GZIP);
  }

  private static @Nullable InputStream innerLayer(
      InputStream in, String mark, boolean deflated, LongConsumer reserve) throws IOException {
    if (mark.startsWith(GZIP)) {
      return new InflatingInput(in, Framing.GZIP);
    }
    if (isZstd(mark)) {
      return new ZstdInput(in, reserve);
    }
    if (isZlib(mark)) {
      return new InflatingInput(in, Framing.ZLIB);
    }
    return deflated ? new InflatingInput(in, Framing.BARE) : null;
  }

  private static @Nullable Charset charsetOf(String mark, @Nullable Charset declared) {
    if (mark.equals("fffe0000") || mark.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (mark.startsWith("fffe") || mark.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    if (mark.length() == 8 && !mark.equals("00000000")) {
      // Without a mark, UTF-16 shows in the zero half of each ASCII character.
      if (mark.startsWith("00", 2) && mark.startsWith("00", 6)) {
        return StandardCharsets.UTF_16LE;
      }
      if (mark.startsWith("00") && mark.startsWith("00", 4)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return mark.startsWith("efbbbf") ? null : declared;
  }

  private static String mark(PushbackInputStream in) throws IOException {
    byte[] first = in.readNBytes(Integer.BYTES);
    in.unread(first);
    return HexFormat.of().formatHex(first);
  }
}
