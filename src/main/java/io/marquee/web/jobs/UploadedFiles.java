package io.marquee.web.jobs;

import io.marquee.web.http.Refusal;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/**
 * One request's files, kept as temporary files within one bound on their bytes. Thread-safe, since
 * a client can hang up in the middle of a write. Its calls block.
 */
final class UploadedFiles {
  private static final int MAX_NAME_CHARS = 200;
  private static final System.Logger LOG = System.getLogger(UploadedFiles.class.getName());

  private final long maxBytes;
  private final String defaultName;
  private final List<Path> paths = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private @Nullable OutputStream open;
  private long bytes;
  private boolean discarded;

  UploadedFiles(long maxBytes, String defaultName) {
    this.maxBytes = maxBytes;
    this.defaultName = defaultName;
  }

  /** Adds to the open file, or starts one. */
  synchronized void write(JobUpload.Chunk chunk) throws IOException {
    if (discarded) {
      throw new CancellationException();
    }
    bytes += chunk.bytes().length;
    requireRoomFor(bytes);
    if (open == null) {
      // The sender's name for the file is only ever shown, never opened.
      String name = chunk.fileName();
      Path path = Files.createTempFile("marquee-trace-", ".upload");
      paths.add(path);
      names.add(
          name == null || name.isBlank() || name.length() > MAX_NAME_CHARS ? defaultName : name);
      open = Files.newOutputStream(path);
    }
    open.write(chunk.bytes());
    if (chunk.last()) {
      finish();
    }
  }

  /** Closes the open file, if there is one. */
  synchronized void finish() throws IOException {
    if (open != null) {
      open.close();
      open = null;
    }
  }

  void requireRoomFor(long totalBytes) {
    if (totalBytes > maxBytes) {
      throw new Refusal(
          HttpStatus.CONTENT_TOO_LARGE,
          ("an upload may have at most %d bytes as sent;"
                  + " compress it, or raise marquee.jobs.max-upload")
              .formatted(maxBytes));
    }
  }

  synchronized boolean hasWholeFile() {
    return paths.size() > (open == null ? 0 : 1);
  }

  synchronized List<Path> paths() {
    return List.copyOf(paths);
  }

  /** What the sender calls each of {@link #paths}. */
  synchronized List<String> names() {
    return List.copyOf(names);
  }

  /** Deletes the files, and takes no more. */
  synchronized void discard() {
    discarded = true;
    try {
      finish();
    } catch (IOException e) {
      LOG.log(Level.WARNING, "could not close an upload", e);
    }
    for (Path path : paths) {
      try {
        Files.deleteIfExists(path);
      } catch (IOException e) {
        LOG.log(Level.WARNING, "could not delete the upload " + path, e);
      }
    }
  }
}
