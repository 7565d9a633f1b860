package io.marquee.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.BadInputException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/** Decodes text that should be UTF-8 but may have been saved as Windows-1252. */
public final class Utf8 {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final String NEVER_WESTERN = "\ufffdƒ†‡ˆ‰‹›˜¤¦¨¬¯¸";
  private static final int MAX_ACCENTS_IN_A_ROW = 2;

  private Utf8() {}

  /**
   * Reads stray bytes as Windows-1252 where they look like the accents of Western text.
   *
   * @throws BadInputException if they look like another code page, which cannot be guessed
   */
  public static String decode(byte[] text, int start, int end) {
    String plain = new String(text, start, end - start, UTF_8);
    if (plain.indexOf('\ufffd') < 0) {
      return plain;
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(text, start, end - start);
    CharBuffer out = CharBuffer.allocate(end - start);
    int strays = 0;
    while (decoder.decode(in, out, true).isError()) {
      int at = in.position();
      char stray = new String(new byte[] {in.get()}, WESTERN).charAt(0);
      strays++;
      if (NEVER_WESTERN.indexOf(stray) >= 0
          || highBytesAround(text, start, end, at) > MAX_ACCENTS_IN_A_ROW) {
        throw unknownCodePage();
      }
      out.put(stray);
    }
    if (strays > 1 && strays == end - start) {
      throw unknownCodePage();
    }
    return out.flip().toString();
  }

  private static int highBytesAround(byte[] text, int start, int end, int at) {
    int first = at;
    int last = at;
    while (first > start && text[first - 1] < 0) {
      first--;
    }
    while (last + 1 < end && text[last + 1] < 0) {
      last++;
    }
    return last - first + 1;
  }

  private static BadInputException unknownCodePage() {
    return new BadInputException(
        "the text is neither UTF-8 nor Windows-1252; save it as UTF-8, or name its encoding with"
            + " the charset option");
  }
}
