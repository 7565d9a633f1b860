package io.marquee.ingest.otlp;

import com.google.protobuf.Message;
import java.io.IOException;

/** One of the two ways that OTLP is written. */
interface ExportEncoding {
  /**
   * Finds an export's resources and records without parsing them.
   *
   * @throws BadExportException if it is not an export of logs
   */
  void index(byte[] data, int start, int end, RecordIndex index);

  /** Parses one resource or record. */
  void merge(byte[] data, int start, int end, Message.Builder into) throws IOException;
}
