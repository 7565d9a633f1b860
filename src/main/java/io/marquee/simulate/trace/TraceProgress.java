package io.marquee.simulate.trace;

import io.marquee.ingest.EventFiles;
import io.marquee.ingest.ReadProgress;
import io.marquee.job.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;

/** Opens a trace so that reading it shows as progress. */
final class TraceProgress {
  static final String STEP = "reading the trace";

  private TraceProgress() {}

  /** A file, or standard input for {@code -}. */
  static InputStream open(Path file, Progress progress) throws IOException {
    return new ReadProgress(List.of(file), share -> progress.update(STEP, share))
        .watch(EventFiles.open(file));
  }
}
