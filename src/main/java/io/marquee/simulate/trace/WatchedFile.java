package io.marquee.simulate.trace;

import io.marquee.ingest.EventFiles;
import io.marquee.ingest.text.BulkInput;
import io.marquee.job.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** A file, or standard input for {@code -}, that reports how much of it has been read. */
final class WatchedFile extends BulkInput {
  static final String STEP = "reading the trace";

  private final InputStream in;
  private final long length;
  private final Progress progress;
  private long position;

  WatchedFile(Path file, Progress progress) throws IOException {
    this.in = EventFiles.open(file);
    this.length = file.toFile().length();
    this.progress = progress;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    progress.update(STEP, position < length ? (double) position / (double) length : 0);
    int count = in.read(into, offset, most);
    position += Math.max(0, count);
    return count;
  }

  @Override
  public int available() throws IOException {
    return in.available();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
