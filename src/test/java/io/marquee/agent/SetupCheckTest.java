package io.marquee.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.agent.edge.EdgeKind;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Limits;
import io.marquee.ingest.Mapping;
import io.marquee.input.BadInputException;
import io.marquee.testing.Logs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetupCheckTest {
  private static final Ingest SERVICE = new Ingest(Mapping.DEFAULT, Limits.DEFAULT);
  private static final String PLAIN = Logs.line(0, 1, "/a.mp4", 5);
  private static final String KEYED = PLAIN.strip() + " cache=HIT marquee_key=\"k\"\n";

  @TempDir private Path folder;

  @Test
  void aLogThatIsEmptyOrHasComeToHaveKeysPasses() {
    for (String text : List.of("", KEYED, PLAIN.repeat(2000) + KEYED + KEYED.substring(0, 20))) {
      assertThatCode(() -> check(text.getBytes(UTF_8), EdgeKind.NGINX)).doesNotThrowAnyException();
    }
  }

  @Test
  void onlySteeringNeedsKeysAndEachEdgeIsToldItsOwnLine() throws Exception {
    check(PLAIN.getBytes(UTF_8), null);

    assertThatThrownBy(() -> check(PLAIN.getBytes(UTF_8), EdgeKind.VARNISH))
        .hasMessageContaining("varnishncsa.format");
  }

  @Test
  void whatCannotBeShippedInPiecesIsRefusedBeforeAnyOfItIsLost() throws IOException {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(compressed)) {
      out.write(PLAIN.repeat(3).getBytes(UTF_8));
    }
    for (byte[] content :
        List.of(
            compressed.toByteArray(),
            PLAIN.repeat(3).getBytes(StandardCharsets.UTF_16),
            "time,url\n1700000000,/a.mp4\n1700000001,/b.mp4\n".getBytes(UTF_8),
            "{\"time\":1,\"video\":\"a\"}\n".repeat(3).getBytes(UTF_8))) {
      assertThatThrownBy(() -> check(content, null))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("must be the plain text that the edge is writing");
    }
  }

  private void check(byte[] content, EdgeKind kind) throws Exception {
    SetupCheck.log(Files.write(folder.resolve("edge.log"), content), kind, SERVICE);
  }
}
