package io.marquee.web.upload;

import io.marquee.ingest.Source;
import io.marquee.ingest.text.Decoding;
import io.marquee.web.sender.Firehose;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;

/** A body that is being read, with its share of memory. */
public record Upload(ServerHttpRequest request, BodyInput body, BodyBudget.Lease lease) {
  public Source source() {
    return new Source(options());
  }

  /** What the query and the headers say about the body. */
  public Map<String, String> options() {
    Map<String, String> options = new HashMap<>(Firehose.attributes(request));
    put(options, "node", request.getHeaders().getFirst("Marquee-Node"));
    request.getQueryParams().forEach((name, values) -> put(options, name, values.get(0)));
    put(options, "content-encoding", request.getHeaders().getFirst(HttpHeaders.CONTENT_ENCODING));
    return options;
  }

  /** For a body of which nothing has been read. */
  boolean mayBeCompressed() {
    return Decoding.mayBeCompressed(body.firstChunk())
        || request.getHeaders().containsHeader(HttpHeaders.CONTENT_ENCODING)
        || request.getQueryParams().containsKey("content-encoding")
        || Firehose.hasAttributes(request);
  }

  private static void put(Map<String, String> options, String name, @Nullable String value) {
    if (value != null) {
      options.put(name, value);
    }
  }
}
