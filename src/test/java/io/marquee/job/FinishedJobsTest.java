package io.marquee.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.report.Report;
import io.marquee.testing.Eventually;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FinishedJobsTest {
  private static final int MEGABYTE = 1_000_000;

  private final Map<String, Outcome> disk = new ConcurrentHashMap<>();
  private final Archive plans =
      new Archive() {
        @Override
        public void save(Entry job) {
          if (job.kind().equals("plan")) {
            disk.put(job.id(), job.outcome());
          }
        }

        @Override
        public boolean holds(String id) {
          return disk.containsKey(id);
        }

        @Override
        public Optional<Outcome> load(String id) {
          return Optional.ofNullable(disk.get(id));
        }

        @Override
        public void delete(String id) {
          disk.remove(id);
        }
      };
  private final Jobs jobs =
      new Jobs(
          new Jobs.Limits(1, 0, 100, Duration.ofHours(1), 5 * MEGABYTE, 3 * MEGABYTE),
          plans,
          InstantSource.system());

  @AfterEach
  void close() {
    jobs.close();
  }

  @Test
  void plansThatLeaveTheHeapAreStillFoundUntilTheDiskIsFullToo() {
    List<String> ids = Stream.generate(() -> finish("plan", MEGABYTE)).limit(5).toList();

    assertThat(jobs.list())
        .extracting(job -> job.status().outcome() != null)
        .containsExactly(true, true, false, false);
    assertThat(jobs.find(ids.get(1)).orElseThrow().status().outcome())
        .isSameAs(disk.get(ids.get(1)))
        .isNotNull();
    assertThat(jobs.find(ids.get(0))).isEmpty();
    Eventually.until(() -> disk.keySet().equals(Set.copyOf(ids.subList(1, 5))));
  }

  @Test
  void otherJobsAreDroppedButNeverTheNewest() {
    finish("simulation", MEGABYTE);
    String large = finish("simulation", 6 * MEGABYTE);

    assertThat(jobs.list()).extracting(Job::id).containsExactly(large);
    assertThat(jobs.find(large).orElseThrow().status().outcome()).isNotNull();
  }

  private String finish(String kind, int bytes) {
    CompletableFuture<Void> released = new CompletableFuture<>();
    Work work =
        new Work() {
          @Override
          public Outcome run(Progress progress) {
            return new Outcome("x".repeat(bytes), new Report("done"));
          }

          @Override
          public void release() {
            released.complete(null);
          }
        };
    String id = jobs.submit(kind, work).id();
    released.join();
    return id;
  }
}
