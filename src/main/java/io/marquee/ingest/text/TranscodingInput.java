package io.marquee.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Text in another character set, as UTF-8. */
final class TranscodingInput extends BulkInput {
  private final Charset charset;
  private final Reader reader;
  private final char[] chars = new char[8 * 1024];
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  TranscodingInput(InputStream in, Charset charset) {
    this.charset = charset;
    this.reader = new InputStreamReader(in, charset.newDecoder());
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!encoded.hasRemaining() && !decode()) {
      return -1;
    }
    int count = Math.min(length, encoded.remaining());
    encoded.get(into, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private boolean decode() throws IOException {
    try {
      int count = reader.read(chars, 0, chars.length - 1);
      if (count <= 0) {
        return false;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        chars[count++] = (char) reader.read();
      }
      encoded = UTF_8.encode(CharBuffer.wrap(chars, 0, count));
      return true;
    } catch (CharacterCodingException e) {
      throw new BadInputException("the text is truncated, or is not valid " + charset.name());
    }
  }
}
