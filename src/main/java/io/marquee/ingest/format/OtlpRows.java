package io.marquee.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.marquee.ingest.format.FieldNames.Name;
import io.marquee.ingest.format.RecordReader.Found;
import io.marquee.ingest.otlp.LogExport;
import io.marquee.ingest.text.TextWindow;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.logs.v1.LogRecord;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * The rows of an OTLP export. A record is read as a shipper's JSON would be: its attributes and the
 * members of its body are the keys, and a body of text is a wrapped line.
 */
final class OtlpRows {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final LogExport export;
  private final RecordReader records;
  private final Row resource = new Row();

  OtlpRows(TextWindow window, RecordReader records) {
    this.export = new LogExport(window.maxLineBytes(), window::reserve);
    this.records = records;
  }

  Optional<String> open(byte[] data, int start, int end, boolean protobuf) {
    return export.open(data, start, end, protobuf);
  }

  boolean hasNext() {
    return export.hasNext();
  }

  /** The place of the last record in its export, from 1. */
  long element() {
    return export.place();
  }

  Found read(Row row) {
    row.reset(Format.JSON);
    export.next();
    if (export.startsResource()) {
      resource.reset(Format.JSON);
      export.readResource(each -> store(each.getAttributesList(), "", resource), resource::fail);
    }
    String fault = resource.fault();
    if (fault == null) {
      export.readRecord(record -> store(record, row), row::fail);
    } else {
      row.fail(fault);
    }
    return records.unwrap(row);
  }

  private void store(LogRecord record, Row row) {
    store(record.getAttributesList(), "", row);
    AnyValue body = record.getBody();
    if (body.hasKvlistValue()) {
      store(body.getKvlistValue().getValuesList(), "", row);
    } else {
      row.set(Field.MESSAGE, text(body));
    }
    long nanos =
        record.getTimeUnixNano() == 0 ? record.getObservedTimeUnixNano() : record.getTimeUnixNano();
    if (nanos != 0 && !row.has(Field.TIME) && !row.has(Field.DATE)) {
      Instant time =
          Instant.ofEpochSecond(
              Long.divideUnsigned(nanos, NANOS_PER_SECOND),
              Long.remainderUnsigned(nanos, NANOS_PER_SECOND));
      row.set(Field.TIME, time.toString());
    }
    row.inherit(Field.NODE, resource, Field.NODE);
    row.inherit(Field.MACHINE, resource, Field.MACHINE);
  }

  private void store(List<KeyValue> members, String parent, Row row) {
    for (KeyValue member : members) {
      AnyValue value = member.getValue();
      Name name = records.nestedJson().name(parent, member.getKey());
      if (value.hasKvlistValue()) {
        store(
            value.getKvlistValue().getValuesList(), NestedJson.path(parent, member.getKey()), row);
      } else if (name != null) {
        store(name, value, row);
      }
    }
  }

  private static void store(Name name, AnyValue value, Row row) {
    if (value.hasBoolValue()) {
      row.setBoolean(name, value.getBoolValue());
    } else if (value.hasArrayValue() && name.field() == Field.VIDEO) {
      row.setMisshapen(name);
    } else {
      byte[] text = text(value).getBytes(UTF_8);
      row.set(name, text, 0, text.length);
    }
  }

  private static String text(AnyValue value) {
    return switch (value.getValueCase()) {
      case STRING_VALUE -> value.getStringValue();
      case BYTES_VALUE -> value.getBytesValue().toStringUtf8();
      case INT_VALUE -> Long.toString(value.getIntValue());
      case DOUBLE_VALUE -> decimal(value.getDoubleValue());
      // The semantic conventions give each header as a list of its lines.
      case ARRAY_VALUE ->
          value.getArrayValue().getValuesList().stream().map(OtlpRows::text).collect(joining(", "));
      default -> "";
    };
  }

  /** The Collector's JSON parser makes a double of every number, the status too. */
  private static String decimal(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
