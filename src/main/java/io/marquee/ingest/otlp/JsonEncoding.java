package io.marquee.ingest.otlp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.marquee.ingest.text.Utf8;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;

/**
 * OTLP in JSON. It writes trace ids in hex, which protobuf's parser takes for base64; no harm is
 * done, as they are not used.
 */
final class JsonEncoding implements ExportEncoding {
  private static final JsonFormat.Parser MESSAGES = JsonFormat.parser().ignoringUnknownFields();
  private static final JsonFactory JSON =
      JsonFactory.builder().disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES).build();

  @Override
  public void index(byte[] data, int start, int end, RecordIndex index) {
    // Read as Latin-1, each character is one byte, so the parser's offsets are those of the data.
    Reader text =
        new InputStreamReader(new ByteArrayInputStream(data, start, end - start), ISO_8859_1);
    try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), text)) {
      Walk walk = new Walk(parser, start, index);
      while (parser.nextToken() != null) {
        walk.export();
      }
    } catch (JacksonException e) {
      throw notOtlp();
    }
  }

  @Override
  public void merge(byte[] data, int start, int end, Message.Builder into) throws IOException {
    MESSAGES.merge(Utf8.decode(data, start, end), into);
  }

  private static BadExportException notOtlp() {
    return new BadExportException("the export is cut short, or is not OTLP logs in JSON");
  }

  /** Each method starts on a value's first token, and ends on its last. */
  private record Walk(JsonParser parser, int offset, RecordIndex index) {
    void export() {
      require(JsonToken.START_OBJECT);
      boolean empty = true;
      boolean logs = false;
      while (nextMember()) {
        empty = false;
        logs |= eachOf("resourceLogs", "resource_logs", this::resourceLogs);
      }
      // Traces or plain events that were sent here by mistake must not pass for an empty export.
      if (!empty && !logs) {
        throw new BadExportException("the JSON has no resourceLogs, so it is not OTLP logs");
      }
    }

    private void resourceLogs() {
      require(JsonToken.START_OBJECT);
      int start = 0;
      int end = 0;
      while (nextMember()) {
        if (parser.isExpectedStartObjectToken() && "resource".equals(parser.currentName())) {
          start = position();
          end = skipValue();
        } else {
          eachOf("scopeLogs", "scope_logs", this::scopeLogs);
        }
      }
      index.setResource(start, end);
    }

    private void scopeLogs() {
      require(JsonToken.START_OBJECT);
      while (nextMember()) {
        eachOf("logRecords", "log_records", () -> index.addRecord(position(), skipValue()));
      }
    }

    /** Visits the elements of a member that has either name, and passes over any other. */
    private boolean eachOf(String name, String protoName, Runnable element) {
      boolean named = name.equals(parser.currentName()) || protoName.equals(parser.currentName());
      if (!named || parser.currentToken() == JsonToken.VALUE_NULL) {
        parser.skipChildren();
        return named;
      }
      require(JsonToken.START_ARRAY);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        element.run();
      }
      return true;
    }

    private boolean nextMember() {
      return parser.nextName() != null && parser.nextToken() != null;
    }

    /** Returns where the value ends; for one that is no object or list, its first byte does. */
    private int skipValue() {
      parser.skipChildren();
      return position() + 1;
    }

    private int position() {
      return offset + (int) parser.currentTokenLocation().getCharOffset();
    }

    private void require(JsonToken token) {
      if (parser.currentToken() != token) {
        throw notOtlp();
      }
    }
  }
}
