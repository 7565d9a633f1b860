package io.marquee.web.jobs;

import io.marquee.simulate.scenario.ScenarioReader;
import io.marquee.web.http.BodyBytes;
import io.marquee.web.jobs.JobUpload.Chunk;
import java.util.Arrays;
import java.util.Map;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ReactiveHttpInputMessage;
import org.springframework.http.codec.multipart.PartEvent;
import org.springframework.http.codec.multipart.PartEventHttpMessageReader;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.channel.AbortedException;

/** Reads a multipart form as a stream, wherever the network happens to cut it. */
final class MultipartForms {
  /** CR, LF, two dashes, a boundary of up to 70 bytes, and the two dashes that end a form. */
  private static final int MAX_DELIMITER_BYTES = 76;

  private record Message(HttpHeaders getHeaders, Flux<DataBuffer> getBody)
      implements ReactiveHttpInputMessage {}

  /**
   * Spring 7.1.0's parser throws if a buffer starts with a delimiter's last byte. So whatever may
   * be the start of a delimiter waits for the next buffer.
   */
  private static final class WholeDelimiters {
    private byte[] waiting = new byte[0];

    byte[] next(byte[] arrived) {
      byte[] bytes = Arrays.copyOf(waiting, waiting.length + arrived.length);
      System.arraycopy(arrived, 0, bytes, waiting.length, arrived.length);
      int cut = bytes.length;
      for (int i = Math.max(0, bytes.length - MAX_DELIMITER_BYTES); i < bytes.length; i++) {
        if (bytes[i] == '\r') {
          cut = i;
        }
      }
      waiting = Arrays.copyOfRange(bytes, cut, bytes.length);
      return cut == bytes.length ? bytes : Arrays.copyOf(bytes, cut);
    }
  }

  private MultipartForms() {}

  /** The body may be subscribed to once. */
  static Flux<Chunk> read(HttpHeaders headers, Flux<byte[]> body, int maxParts) {
    WholeDelimiters delimiters = new WholeDelimiters();
    Flux<DataBuffer> buffers =
        body.map(delimiters::next)
            // A hang-up cancels the request first, and the parser would log this as an error.
            .onErrorResume(AbortedException.class, hangUp -> Mono.never())
            .concatWith(Mono.fromSupplier(() -> delimiters.waiting))
            .filter(bytes -> bytes.length > 0)
            .map(DefaultDataBufferFactory.sharedInstance::wrap);
    PartEventHttpMessageReader reader = new PartEventHttpMessageReader();
    reader.setMaxInMemorySize(ScenarioReader.MAX_BYTES);
    reader.setMaxParts(maxParts);
    return reader
        .read(ResolvableType.forClass(PartEvent.class), new Message(headers, buffers), Map.of())
        .map(MultipartForms::chunk);
  }

  private static Chunk chunk(PartEvent event) {
    byte[] bytes = BodyBytes.take(event.content());
    var disposition = event.headers().getContentDisposition();
    return new Chunk(
        String.valueOf(disposition.getName()), disposition.getFilename(), bytes, event.isLast());
  }
}
