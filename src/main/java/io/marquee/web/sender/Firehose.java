package io.marquee.web.sender;

import io.marquee.input.BadInputException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.ServerHttpRequest;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** The headers of Amazon Data Firehose's HTTP deliveries. */
public final class Firehose {
  private static final String REQUEST_ID = "X-Amz-Firehose-Request-Id";
  private static final String ATTRIBUTES = "X-Amz-Firehose-Common-Attributes";
  private static final int MAX_ID_CHARS = 256;

  private record Attributes(@Nullable Map<String, String> commonAttributes) {}

  private Firehose() {}

  public static @Nullable String requestId(ServerHttpRequest request) {
    String id = request.getHeaders().getFirst(REQUEST_ID);
    return id == null || id.isBlank() ? null : id.substring(0, Math.min(id.length(), MAX_ID_CHARS));
  }

  public static boolean hasAttributes(ServerHttpRequest request) {
    return request.getHeaders().containsHeader(ATTRIBUTES);
  }

  /** The parameters that the operator gave the delivery stream. */
  public static Map<String, String> attributes(ServerHttpRequest request) {
    String json = request.getHeaders().getFirst(ATTRIBUTES);
    try {
      Attributes read = json == null ? null : JsonMapper.shared().readValue(json, Attributes.class);
      Map<String, String> attributes = read == null ? null : read.commonAttributes();
      return attributes == null ? Map.of() : attributes;
    } catch (JacksonException e) {
      throw new BadInputException(ATTRIBUTES + " is not a JSON object with commonAttributes");
    }
  }
}
