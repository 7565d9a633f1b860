package io.marquee.store.disk;

import io.marquee.codec.Output;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Appends entries, each whole or not at all. Appends come one at a time; {@link #sync} may be
 * called beside them.
 *
 * <p>This writes through a {@link RandomAccessFile} because a channel closes for good when a thread
 * using it is interrupted, as one is when its client hangs up.
 */
public final class Journal implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path folder;
  private final boolean syncEach;
  private final Output out = new Output(this::write);
  private final ByteBuffer unwritten = ByteBuffer.allocate(BUFFER_BYTES);

  /** Held while the file is synced or replaced, so that a slow sync does not hold up appends. */
  private final Lock fileLock = new ReentrantLock();

  private RandomAccessFile file;
  private long segment;
  private volatile long soundBytes;
  private long writtenBytes;
  private long syncedBytes;

  /** Goes on from where a replay ended, dropping any torn tail. */
  public Journal(Path folder, Segments.End end, boolean syncEach) throws IOException {
    this.folder = folder;
    this.syncEach = syncEach;
    this.segment = end.segment();
    this.file = end.position() == 0 ? create(folder, segment) : open(folder, segment);
    this.soundBytes = Math.max(FileKind.HEADER_BYTES, end.position());
    this.writtenBytes = file.length();
    file.seek(writtenBytes);
    dropUnsoundTail();
  }

  /** On failure nothing has been added, and the next append may well succeed. */
  public void append(Consumer<Output> entry) throws IOException {
    appendAll(List.of(entry), (output, each) -> each.accept(output));
  }

  /** The same for several entries, which are added all or none, with one sync. */
  public <T> void appendAll(List<? extends T> entries, BiConsumer<Output, T> format)
      throws IOException {
    try {
      dropUnsoundTail();
      out.discard();
      unwritten.clear();
      for (T entry : entries) {
        format.accept(out, entry);
        out.endEntry();
      }
      flush();
      if (syncEach) {
        file.getFD().sync();
      }
      soundBytes = writtenBytes;
    } catch (UncheckedIOException e) {
      throw new IOException(e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
    } finally {
      // Left there, an entry that was refused because its sync failed would count after a restart.
      dropUnsoundTail();
    }
  }

  public void sync() throws IOException {
    fileLock.lock();
    try {
      long target = soundBytes;
      if (syncedBytes != target) {
        file.getFD().sync();
        syncedBytes = target;
      }
    } finally {
      fileLock.unlock();
    }
  }

  /** Ends the current segment, so that only the last can ever be torn. Counts as an append. */
  public long startSegment() throws IOException {
    fileLock.lock();
    try {
      dropUnsoundTail();
      sync();
      RandomAccessFile ended = file;
      file = create(folder, segment + 1);
      segment++;
      writtenBytes = FileKind.HEADER_BYTES;
      soundBytes = writtenBytes;
      syncedBytes = writtenBytes;
      ended.close();
      return segment;
    } finally {
      fileLock.unlock();
    }
  }

  /** The bytes of the entries in the segment being written. */
  public long segmentBytes() {
    return soundBytes - FileKind.HEADER_BYTES;
  }

  @Override
  public void close() throws IOException {
    try {
      sync();
    } finally {
      file.close();
    }
  }

  private void write(byte[] bytes, int offset, int length) throws IOException {
    if (length > unwritten.remaining()) {
      flush();
    }
    if (length > unwritten.remaining()) {
      writeThrough(bytes, offset, length);
    } else {
      unwritten.put(bytes, offset, length);
    }
  }

  private void flush() throws IOException {
    writeThrough(unwritten.array(), 0, unwritten.position());
    unwritten.clear();
  }

  private void writeThrough(byte[] bytes, int offset, int length) throws IOException {
    writtenBytes += length;
    file.write(bytes, offset, length);
  }

  private void dropUnsoundTail() throws IOException {
    if (writtenBytes != soundBytes) {
      file.setLength(soundBytes);
      file.seek(soundBytes);
      writtenBytes = soundBytes;
    }
  }

  private static RandomAccessFile create(Path folder, long number) throws IOException {
    Path name = FileKind.JOURNAL.path(folder, number);
    try (Draft draft = new Draft(folder, FileKind.JOURNAL)) {
      draft.publish(name);
      RandomAccessFile file = open(folder, number);
      file.seek(FileKind.HEADER_BYTES);
      return file;
    } catch (IOException e) {
      // The segment before stays in use, so it has to stay the last.
      Files.deleteIfExists(name);

      throw e;
    }
  }

  private static RandomAccessFile open(Path folder, long number) throws IOException {
    return new RandomAccessFile(FileKind.JOURNAL.path(folder, number).toFile(), "rw");
  }
}
