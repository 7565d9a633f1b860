package io.marquee.store.disk;

import io.marquee.codec.DamageException;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NavigableSet;
import java.util.function.Function;

/**
 * The snapshot files of a folder. Snapshot N holds the state as it was before journal segment N. It
 * gets its name only once it is whole and synced, so one that has a name is never torn.
 */
public final class Snapshots {
  /** The number that stands for no snapshot: the state before the first segment is empty. */
  public static final long NONE = 0;

  private final Path folder;

  public Snapshots(Path folder) {
    this.folder = folder;
  }

  public long newest() throws IOException {
    NavigableSet<Long> numbers = FileKind.SNAPSHOT.numbersIn(folder);
    return numbers.isEmpty() ? NONE : numbers.last();
  }

  public <T> T read(long number, Function<Input, T> reader) throws IOException {
    Path file = FileKind.SNAPSHOT.path(folder, number);
    try (InputStream bytes = new FileInputStream(file.toFile())) {
      return reader.apply(FileKind.SNAPSHOT.open(bytes, file));
    } catch (DamageException e) {
      throw DataFolder.damaged(file, String.valueOf(e.getMessage()));
    }
  }

  /** Begins a snapshot, over any draft that a crash left. */
  public Draft draft() throws IOException {
    return new Draft();
  }

  /** A snapshot being written. Closing it unpublished removes it. */
  public final class Draft implements Closeable {
    private final Path path = folder.resolve("snapshot.tmp");
    private final FileOutputStream bytes = new FileOutputStream(path.toFile());

    private Draft() throws IOException {}

    public Output start() throws IOException {
      bytes.write(FileKind.SNAPSHOT.header());
      return new Output(bytes::write);
    }

    /** Makes this the newest snapshot, and removes the others. */
    public void publish(long number) throws IOException {
      bytes.getFD().sync();
      bytes.close();
      DataFolder.publish(path, FileKind.SNAPSHOT.path(folder, number));
      for (long older : FileKind.SNAPSHOT.numbersIn(folder).headSet(number)) {
        Files.delete(FileKind.SNAPSHOT.path(folder, older));
      }
    }

    @Override
    public void close() throws IOException {
      bytes.close();
      Files.deleteIfExists(path);
    }
  }
}
