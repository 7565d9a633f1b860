package io.marquee.ingest.otlp;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.WireFormat;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceRequest;
import io.opentelemetry.proto.logs.v1.ResourceLogs;
import io.opentelemetry.proto.logs.v1.ScopeLogs;
import java.io.IOException;

/** OTLP in binary protobuf. */
final class ProtobufEncoding implements ExportEncoding {
  @Override
  public void index(byte[] data, int start, int end, RecordIndex index) {
    try {
      Fields export = new Fields(data, start, end);
      while (export.next(ExportLogsServiceRequest.RESOURCE_LOGS_FIELD_NUMBER)) {
        indexRecords(export.inside(), index);
        Fields resource = export.inside();
        boolean found = resource.next(ResourceLogs.RESOURCE_FIELD_NUMBER);
        index.setResource(found ? resource.start : 0, found ? resource.end : 0);
      }
    } catch (IOException e) {
      throw new BadExportException("the export is cut short, or is not OTLP logs in protobuf");
    }
  }

  @Override
  public void merge(byte[] data, int start, int end, Message.Builder into) throws IOException {
    into.mergeFrom(data, start, end - start);
  }

  private static void indexRecords(Fields resourceLogs, RecordIndex index) throws IOException {
    while (resourceLogs.next(ResourceLogs.SCOPE_LOGS_FIELD_NUMBER)) {
      Fields scopeLogs = resourceLogs.inside();
      while (scopeLogs.next(ScopeLogs.LOG_RECORDS_FIELD_NUMBER)) {
        index.addRecord(scopeLogs.start, scopeLogs.end);
      }
    }
  }

  /** A cursor over the messages that one message holds. */
  private static final class Fields {
    private final byte[] data;
    private final int offset;
    private final CodedInputStream in;
    private int start;
    private int end;

    Fields(byte[] data, int from, int to) {
      this.data = data;
      this.offset = from;
      this.in = CodedInputStream.newInstance(data, from, to - from);
    }

    boolean next(int number) throws IOException {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) == number
            && WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
          int length = in.readRawVarint32();
          start = offset + in.getTotalBytesRead();
          in.skipRawBytes(length);
          end = start + length;
          return true;
        }
        if (!in.skipField(tag)) {
          throw new InvalidProtocolBufferException("a group ends that never began");
        }
      }
      return false;
    }

    Fields inside() {
      return new Fields(data, start, end);
    }
  }
}
