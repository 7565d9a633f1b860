package io.marquee.ingest;

import io.marquee.event.Alias;
import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.event.RequestDetails;
import io.marquee.event.ServedObject;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.util.List;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.SerializableString;
import tools.jackson.core.io.SerializedString;
import tools.jackson.core.json.JsonFactory;

/** Writes events as the NDJSON that {@code /events} reads back unchanged. */
public final class NativeWriter {
  private static final JsonFactory JSON = JsonFactory.builder().rootValueSeparator("\n").build();
  private static final SerializableString TIME = new SerializedString("time");
  private static final SerializableString VIDEO = new SerializedString("video");
  private static final SerializableString NODE = new SerializedString("node");

  /** Below this, a number of microseconds would be taken for milliseconds or seconds. */
  private static final long LEAST_PLAIN_MICROS = 100_000_000 * Micros.SECOND;

  private NativeWriter() {}

  public static byte[] write(EventBatch batch) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(batch.size() * 64);
    List<SerializedString> nodes = batch.nodes().stream().map(SerializedString::new).toList();
    try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), out)) {
      for (int row = 0; row < batch.size(); row++) {
        json.writeStartObject().writeName(TIME);
        if (batch.time(row) >= LEAST_PLAIN_MICROS) {
          json.writeNumber(batch.time(row));
        } else {
          json.writeNumber(BigDecimal.valueOf(batch.time(row), 6).toPlainString());
        }
        int start = batch.videoStart(row);
        json.writeName(VIDEO)
            .writeUTF8String(batch.videoText(), start, batch.videoEnd(row) - start);
        json.writeName(NODE).writeString(nodes.get(batch.nodeIndex(row)));
        writeOptional(batch, row, json);
        writeDetails(batch.details(), row, json);
        json.writeEndObject();
      }
    }
    return out.toByteArray();
  }

  private static void writeOptional(EventBatch batch, int row, JsonGenerator json) {
    if (batch.count(row) != 1) {
      json.writeNumberProperty("count", batch.count(row));
    }
    if (batch.videoSize(row) != Event.UNKNOWN) {
      json.writeNumberProperty("size", batch.videoSize(row));
    }
    if (batch.bytes(row) != Event.UNKNOWN) {
      json.writeNumberProperty("bytes", batch.bytes(row));
    }
    if (batch.cache(row) != CacheStatus.UNKNOWN) {
      json.writeStringProperty("cache", batch.cache(row) == CacheStatus.HIT ? "hit" : "miss");
    }
    if (batch.viewer(row) != EventBatch.NO_VIEWER) {
      json.writeStringProperty("viewer", NativeDetails.spell(batch.viewer(row)));
    }
  }

  private static void writeDetails(RequestDetails details, int row, JsonGenerator json) {
    long client = details.viewer(row, Alias.NO_SESSION);
    if (client != EventBatch.NO_VIEWER) {
      json.writeStringProperty("marquee_client", NativeDetails.spell(client));
    }
    if (details.hasUrlAlias(row)) {
      json.writeStringProperty("marquee_url_video", details.urlVideo(row));
    }
    if (details.object(row) != ServedObject.NONE) {
      json.writeStringProperty("marquee_object", NativeDetails.spell(details.object(row)));
    }
    if (!details.manifest(row).isEmpty()) {
      json.writeStringProperty("marquee_manifest", details.manifest(row));
    }
  }
}
