package io.marquee.simulate.trace;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.marquee.ingest.text.BulkInput;
import io.marquee.ingest.text.Decoding;
import io.marquee.input.BadInputException;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Progress;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A trace in libCacheSim's binary format, plain or compressed with gzip or zstd. */
public record OracleGeneralFile(Path file, String name) implements TrafficSource {
  private static final byte[] GZIP = {0x1f, (byte) 0x8b, 0x08};
  private static final byte[] ZSTD = {0x28, (byte) 0xb5, 0x2f, (byte) 0xfd};
  private static final int BUFFER_BYTES = 1 << 16;

  /**
   * The format has no mark of its own, so it is told by its name: as the format, or in the file's.
   */
  public static boolean isMeant(String fileName, String format) {
    return format.equalsIgnoreCase("auto")
        ? fileName.contains("." + OracleGeneralReader.NAME)
        : format.equalsIgnoreCase(OracleGeneralReader.NAME);
  }

  @Override
  public Traffic load(MemoryBudget memory, Progress progress) throws IOException {
    try (InputStream raw =
        new BufferedInputStream(TraceProgress.open(file, progress), BUFFER_BYTES)) {
      InputStream plain = decompressed(raw);
      if (plain == null && Files.isRegularFile(file)) {
        return Traffic.real(readDirectly(memory, progress), List.of());
      }
      try (InputStream in = plain == null ? raw : plain) {
        return Traffic.real(
            OracleGeneralReader.read(Channels.newChannel(in), 0, memory, Progress.NONE), List.of());
      }
    } catch (ZipException | ZstdIOException e) {
      throw new BadInputException(name + ": the compressed data is cut short or damaged");
    }
  }

  /** A file's own channel spares two copies of every byte, and its length sizes the columns. */
  private Trace readDirectly(MemoryBudget memory, Progress progress) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return OracleGeneralReader.read(channel, channel.size(), memory, progress);
    }
  }

  /** Null if the data is not compressed. */
  private @Nullable InputStream decompressed(InputStream raw) throws IOException {
    raw.mark(ZSTD.length);
    byte[] head = Arrays.copyOf(raw.readNBytes(ZSTD.length), ZSTD.length);
    raw.reset();
    if (Arrays.equals(head, 0, GZIP.length, GZIP, 0, GZIP.length)) {
      return new Gunzipped(raw);
    }
    // A file from pzstd starts with a skippable frame, which would pass for a time.
    return Arrays.equals(head, ZSTD) || name.endsWith(".zst")
        ? new ZstdInputStreamNoFinalizer(raw)
        : null;
  }

  /** The JDK's gzip stream would take a file that is cut in a later member's header for whole. */
  private static final class Gunzipped extends BulkInput {
    private final InputStream in;

    Gunzipped(InputStream compressed) {
      in = Decoding.gunzip(compressed);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        return in.read(into, offset, length);
      } catch (BadInputException e) {
        // Sets damage apart from the trace's other faults, such as being too large.
        throw new ZipException(e.getMessage());
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
