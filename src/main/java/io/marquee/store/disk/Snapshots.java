package io.marquee.store.disk;

import io.marquee.codec.Input;
import java.io.IOException;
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
    return FileKind.SNAPSHOT.read(FileKind.SNAPSHOT.path(folder, number), reader);
  }

  public Draft draft() throws IOException {
    return new Draft(folder, FileKind.SNAPSHOT);
  }

  /** Makes a draft the newest snapshot, and removes the others. */
  public void publish(Draft draft, long number) throws IOException {
    draft.publish(FileKind.SNAPSHOT.path(folder, number));
    for (long older : FileKind.SNAPSHOT.numbersIn(folder).headSet(number)) {
      Files.delete(FileKind.SNAPSHOT.path(folder, older));
    }
  }
}
