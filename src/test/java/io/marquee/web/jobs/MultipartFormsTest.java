package io.marquee.web.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpHeaders;
import reactor.core.publisher.Flux;

class MultipartFormsTest {
  private static final String LOG = "one\r\n--cu\r\n" + "x".repeat(100) + "\r\r\n";

  @ParameterizedTest
  @ValueSource(ints = {3, 70})
  void aFormIsTheSameWhereverItIsCut(int boundaryLength) {
    String boundary = "cut" + "t".repeat(boundaryLength - 3);
    String part =
        "--" + boundary + "\r\nContent-Disposition: form-data; name=log; filename=%s\r\n\r\n%s\r\n";
    byte[] form =
        (part.formatted("a", LOG)
                + part.formatted("b", "")
                + part.formatted("c", "z")
                + "--"
                + boundary
                + "--\r\n")
            .getBytes(UTF_8);
    String expected = LOG + "<end of a><end of b>z<end of c>";

    for (int cut = 1; cut < form.length; cut++) {
      Flux<byte[]> halves =
          Flux.just(Arrays.copyOf(form, cut), Arrays.copyOfRange(form, cut, form.length));
      assertThat(read(boundary, halves)).as("cut at %d", cut).isEqualTo(expected);
    }
    assertThat(read(boundary, Flux.range(0, form.length).map(at -> new byte[] {form[at]})))
        .isEqualTo(expected);
  }

  private static String read(String boundary, Flux<byte[]> body) {
    HttpHeaders headers = new HttpHeaders();
    headers.set(HttpHeaders.CONTENT_TYPE, "multipart/form-data; boundary=" + boundary);
    return MultipartForms.read(headers, body, 3)
        .map(
            chunk ->
                new String(chunk.bytes(), UTF_8)
                    + (chunk.last() ? "<end of " + chunk.fileName() + ">" : ""))
        .collect(Collectors.joining())
        .block();
  }
}
