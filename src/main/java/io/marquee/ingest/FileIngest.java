package io.marquee.ingest;

import io.marquee.input.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Reads files, which unlike bodies may be of any length, and whose faults must name them. */
public final class FileIngest {
  /** Reads one file's rows. */
  public interface RowsReader<T> {
    T read(EventReader reader) throws IOException;
  }

  private final Ingest ingest;
  private final Source source;
  private final @Nullable LongSupplier clock;

  /** The clock gives a time to rows that have none; without it they are rejected. */
  public FileIngest(Mapping mapping, Source source, @Nullable LongSupplier clock) {
    this.ingest = new Ingest(mapping, Limits.DEFAULT.withAnyLength());
    this.source = source;
    this.clock = clock;
  }

  /** Reads an open file, and closes it. */
  public <T> T read(InputStream file, String name, RowsReader<T> rows) throws IOException {
    try (file;
        EventReader reader = ingest.open(file, source, clock, bytes -> {})) {
      return rows.read(reader);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage());
    }
  }
}
