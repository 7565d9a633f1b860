package io.marquee.store.disk;

import io.marquee.codec.DamageException;
import io.marquee.codec.Input;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads the numbered files that make up the journal. Nothing here changes one. */
public final class Segments {
  /** One file, and when it was last written to. */
  public record Segment(long number, Path file, long bytes, Instant written) {}

  /** Where the sound entries end. */
  public record End(long segment, long position) {}

  private Segments() {}

  /** Oldest first. */
  public static List<Segment> in(Path folder) throws IOException {
    List<Segment> segments = new ArrayList<>();
    for (long number : FileKind.JOURNAL.numbersIn(folder)) {
      Path file = FileKind.JOURNAL.path(folder, number);
      try {
        segments.add(
            new Segment(
                number, file, Files.size(file), Files.getLastModifiedTime(file).toInstant()));
      } catch (NoSuchFileException e) {
        // It expired while the folder was being listed, as did all before it.
        segments.clear();
      }
    }
    return segments;
  }

  /**
   * Passes on every entry from the start of segment {@code first}. The reader must take an entry in
   * whole before acting on it, as the last may turn out to be torn.
   */
  public static End replay(Path folder, long first, Consumer<Input> reader) throws IOException {
    List<Segment> segments = in(folder);
    if (segments.isEmpty() && first == 0) {
      return new End(0, 0);
    }
    long last =
        Math.max(first, segments.isEmpty() ? 0 : segments.get(segments.size() - 1).number());
    long position = 0;
    for (long number = first; number <= last; number++) {
      Path file = FileKind.JOURNAL.path(folder, number);
      if (!Files.exists(file)) {
        throw DataFolder.damaged(folder, file.getFileName() + " is missing");
      }
      position = read(file, number == last, reader);
    }
    return new End(last, position);
  }

  /** Passes on the entries of one file, and returns where the sound ones end. */
  public static long read(Path file, boolean mayBeTorn, Consumer<Input> reader) throws IOException {
    if (mayBeTorn && Files.size(file) < FileKind.HEADER_BYTES) {
      return 0;
    }
    try (InputStream bytes = new FileInputStream(file.toFile())) {
      Input in = FileKind.JOURNAL.open(bytes, file);
      try {
        while (in.nextEntry()) {
          reader.accept(in);
        }
      } catch (DamageException e) {
        if (!mayBeTorn || !e.isTorn()) {
          throw DataFolder.damaged(file, String.valueOf(e.getMessage()));
        }
      }
      return in.entryStart();
    }
  }
}
