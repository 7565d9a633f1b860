package io.marquee.cli;

import io.marquee.ingest.text.Decoding;
import io.marquee.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that a command reads whole; {@code -} is standard input. */
final class InputFile {
  private InputFile() {}

  /**
   * The text as UTF-8, however it was saved or compressed. Fails with {@code tooLarge} if there are
   * more than {@code maxBytes}.
   */
  static byte[] read(Path file, int maxBytes, String tooLarge) throws IOException {
    boolean piped = file.toString().equals("-");
    if (!piped && (!Files.isReadable(file) || Files.isDirectory(file))) {
      throw new BadInputException("cannot read " + file + ": it is not a readable file");
    }
    InputStream raw = piped ? System.in : Files.newInputStream(file);
    try (InputStream in = Decoding.open(raw, false, null, layer -> layer, memory -> {})) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new BadInputException(tooLarge);
      }
      return bytes;
    }
  }
}
