package io.marquee.store;

import static io.marquee.store.Changes.Result.APPLIED;
import static io.marquee.store.Changes.Result.DUPLICATE;
import static io.marquee.store.Changes.Result.KEY_REUSED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Limits;
import io.marquee.ingest.Mapping;
import io.marquee.ingest.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdempotencyTest {
  private static final String HEADER = "video,node,count,time,size,bytes,cache\n";
  private static final String ROWS = "a,n,1,1767225000,9,5,HIT;b,n,2,,,,";

  private long now = Service.START;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,m,1,1767225000,9,5,HIT;b,n,2,,,,",
        "a,n,2,1767225000,9,5,HIT;b,n,1,,,,",
        "a,n,1,1767225001,9,5,HIT;b,n,2,,,,",
        "a,n,1,1767225000,8,5,HIT;b,n,2,,,,",
        "a,n,1,1767225000,9,4,HIT;b,n,2,,,,",
        "a,n,1,1767225000,9,5,MISS;b,n,2,,,,",
        "a,n,1,1767225000,9,5,HIT;b,n,2,1767225600,,,"
      })
  void theSameIdsWithAnyOtherFieldAreAnotherBatch(String other) throws IOException {
    Service service = new Service();
    assertThat(post(service, ROWS)).isEqualTo(APPLIED);
    assertThat(post(service, other)).isEqualTo(KEY_REUSED);
    assertThat(post(service, ROWS)).isEqualTo(DUPLICATE);
  }

  @Test
  void idsThatRunTogetherAlikeAreAnotherBatch() throws IOException {
    Service service = new Service();
    post(service, "ab,n,1,,,,;c,n,1,,,,");
    assertThat(post(service, "a,n,1,,,,;bc,n,1,,,,")).isEqualTo(KEY_REUSED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRestartTellsThemApartAsWell(boolean snapshot, @TempDir Path folder) throws IOException {
    Service service = new Service().storedIn(folder.resolve("data"));
    post(service, ROWS);
    if (snapshot) {
      service.storage.snapshot();
    }
    Service restarted =
        new Service().storedIn(Service.copy(folder.resolve("data"), folder.resolve("crashed")));

    assertThat(post(restarted, ROWS)).isEqualTo(DUPLICATE);
    assertThat(post(restarted, ROWS.replace("n,2", "n,3"))).isEqualTo(KEY_REUSED);
  }

  /** Each try comes a second later, which is then the time of a row that has none. */
  private Changes.Result post(Service service, String rows) throws IOException {
    InputStream body = new ByteArrayInputStream((HEADER + rows.replace(';', '\n')).getBytes(UTF_8));
    EventBatch batch = new EventBatch();
    Ingest ingest = new Ingest(Mapping.DEFAULT, Limits.DEFAULT);
    try (EventReader reader = ingest.open(body, Source.DEFAULT, () -> now, bytes -> {})) {
      reader.read(batch, 10);
    }
    assertThat(batch.size()).isEqualTo(2);
    now += Micros.SECOND;
    return service.intake.accept(batch, "key");
  }
}
