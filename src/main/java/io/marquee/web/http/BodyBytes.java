package io.marquee.web.http;

import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.server.reactive.ServerHttpRequest;
import reactor.core.publisher.Mono;

/** Copies bodies out of pooled buffers, so that none can outlive a failed request. */
public final class BodyBytes {
  private BodyBytes() {}

  /** Fails with a {@link org.springframework.core.io.buffer.DataBufferLimitException} if larger. */
  public static Mono<byte[]> whole(ServerHttpRequest request, int maxBytes) {
    return DataBufferUtils.join(request.getBody(), maxBytes)
        .map(BodyBytes::take)
        .defaultIfEmpty(new byte[0]);
  }

  /** Releases the buffer. */
  public static byte[] take(DataBuffer buffer) {
    try {
      byte[] bytes = new byte[buffer.readableByteCount()];
      buffer.read(bytes);
      return bytes;
    } finally {
      DataBufferUtils.release(buffer);
    }
  }
}
