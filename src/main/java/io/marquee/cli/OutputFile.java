package io.marquee.cli;

import io.marquee.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file that a command writes once its work is done. */
final class OutputFile {
  private OutputFile() {}

  /** For before the work, so that a mistyped folder does not cost a long run. Null passes. */
  static void requireWritable(String what, @Nullable Path file) {
    if (file == null) {
      return;
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null
        || Files.isDirectory(file)
        || !Files.isDirectory(folder)
        || !Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new BadInputException(
          "cannot write %s to %s: name a file in a folder that you can write to"
              .formatted(what, file));
    }
  }

  static void write(Path file, String text) throws IOException {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new IOException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }
}
