package io.marquee.ingest.otlp;

import com.google.protobuf.Message;
import io.opentelemetry.proto.logs.v1.LogRecord;
import io.opentelemetry.proto.resource.v1.Resource;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * A cursor over the records of an export. Parsed whole, an export takes many times its size, and
 * one bad record spoils it; so it stays as bytes, and only one record at a time becomes objects.
 */
public final class LogExport {
  /** An export is held whole, so it has a bound of its own. */
  public static final int MAX_BYTES = 64 << 20;

  /** About what the smallest attributes take as objects, for each byte that they were sent in. */
  private static final int PARSED_BYTES_PER_BYTE = 32;

  private final int maxRecordBytes;
  private final LongConsumer reserve;
  private final RecordIndex index;
  private ExportEncoding encoding = new ProtobufEncoding();
  private byte[] data = {};
  private int taken;
  private int longestParsed;

  /** {@code reserve} is told of the memory that reading takes, and may refuse it by throwing. */
  public LogExport(int maxRecordBytes, LongConsumer reserve) {
    this.maxRecordBytes = maxRecordBytes;
    this.reserve = reserve;
    this.index = new RecordIndex(reserve);
  }

  /**
   * Starts on an export, whose bytes must not change until its last record has been read.
   *
   * @return the fault, if they are not an export of logs
   */
  public Optional<String> open(byte[] bytes, int start, int end, boolean protobuf) {
    encoding = protobuf ? new ProtobufEncoding() : new JsonEncoding();
    data = bytes;
    taken = 0;
    index.clear();
    try {
      encoding.index(bytes, start, end, index);
      return Optional.empty();
    } catch (BadExportException e) {
      index.clear();
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  public boolean hasNext() {
    return taken < index.size();
  }

  /** The place of the record, from 1. */
  public int place() {
    return taken;
  }

  public void next() {
    taken++;
  }

  /** Whether the record has another resource than the one before it. */
  public boolean startsResource() {
    return taken == 1 || index.resourceStart(taken - 1) != index.resourceStart(taken - 2);
  }

  /** Hands on the record, or why it cannot be read. */
  public void readRecord(Consumer<LogRecord> good, Consumer<String> bad) {
    LogRecord.Builder record = LogRecord.newBuilder();
    if (parse("log record", index.start(taken - 1), index.end(taken - 1), record, bad)) {
      good.accept(record.build());
    }
  }

  /** Hands on the record's resource if it has one, or why that cannot be read. */
  public void readResource(Consumer<Resource> good, Consumer<String> bad) {
    int start = index.resourceStart(taken - 1);
    int end = index.resourceEnd(taken - 1);
    Resource.Builder resource = Resource.newBuilder();
    if (start < end && parse("resource", start, end, resource, bad)) {
      good.accept(resource.build());
    }
  }

  private boolean parse(
      String what, int start, int end, Message.Builder into, Consumer<String> bad) {
    if (end - start > maxRecordBytes) {
      bad.accept("the %s is longer than %d bytes".formatted(what, maxRecordBytes));
      return false;
    }
    if (end - start > longestParsed) {
      reserve.accept((long) (end - start - longestParsed) * PARSED_BYTES_PER_BYTE);
      longestParsed = end - start;
    }
    try {
      encoding.merge(data, start, end, into);
      return true;
    } catch (IOException e) {
      // The parser's own message would quote the record.
      bad.accept("not a valid OTLP " + what);
      return false;
    }
  }
}
