package io.marquee.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.marquee.input.BadInputException;
import io.marquee.job.Job.State;
import io.marquee.report.Report;
import io.marquee.testing.Eventually;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class JobsTest {
  private static final Work QUICK = progress -> new Outcome(42, new Report("done"));
  private static final Work ENDLESS =
      progress -> {
        while (true) {
          progress.part(0.5, 1).update("spinning", 0.5);
          LockSupport.parkNanos(1_000_000);
        }
      };

  private final AtomicLong nanos = new AtomicLong();
  private final AtomicInteger released = new AtomicInteger();
  private final Jobs jobs =
      new Jobs(
          new Jobs.Limits(1, 1, 2, Duration.ofHours(1)),
          Archive.NONE,
          InstantSource.system(),
          nanos::get);

  @AfterEach
  void close() {
    jobs.close();
  }

  @Test
  void aFinishedJobKeepsItsResultUntilItExpires() {
    Job job = finish(QUICK);
    assertThat(job.status().state()).isEqualTo(State.DONE);
    assertThat(jobs.cancel(job.id()).orElseThrow().status().outcome().result()).isEqualTo(42);

    nanos.set(Duration.ofMinutes(59).toNanos());
    assertThat(jobs.list()).containsExactly(job);
    nanos.set(Duration.ofMinutes(61).toNanos());
    assertThat(jobs.find(job.id())).isEmpty();
    assertThat(jobs.list()).isEmpty();
  }

  @Test
  void anErrorOfAnyKindFailsTheJob() {
    Work broken =
        progress -> {
          throw new NoClassDefFoundError("made up");
        };
    Job job = jobs.submit("test", broken);
    Eventually.until(() -> job.status().state() == State.FAILED);
  }

  @Test
  void nobodyWaitsWhileAJobsFilesAreDeleted() {
    CompletableFuture<Void> deleting = new CompletableFuture<>();
    CompletableFuture<Void> deleted = new CompletableFuture<>();
    Work slowToRelease =
        new Work() {
          @Override
          public Outcome run(Progress progress) throws IOException {
            return QUICK.run(progress);
          }

          @Override
          public void release() {
            deleting.complete(null);
            deleted.join();
          }
        };
    jobs.submit("test", slowToRelease);
    deleting.join();
    try {
      assertThat(CompletableFuture.runAsync(jobs::requireRoom).thenRun(jobs::list))
          .succeedsWithin(Duration.ofSeconds(20));
    } finally {
      deleted.complete(null);
    }
  }

  @Test
  void theOldestFinishedJobsMakeRoom() {
    finish(QUICK);
    Job second = finish(QUICK);
    Job third = finish(QUICK);
    assertThat(jobs.list()).containsExactly(third, second);
  }

  @Test
  void aFullQueueRefusesAndCancellingFreesIt() {
    Job running = submit(ENDLESS);
    Job queued = submit(QUICK);
    await().until(() -> running.status().progress() == 0.75);
    assertThat(running.status().step()).isEqualTo("spinning");
    assertThatThrownBy(() -> submit(QUICK)).isInstanceOf(QueueFullException.class);
    assertThat(released).hasValue(1);

    jobs.cancel(queued.id());
    assertThat(released).hasValue(2);
    Job next = submit(QUICK);
    jobs.cancel(running.id());

    await().until(() -> released.get() == 4);
    assertThat(running.status().state()).isEqualTo(State.CANCELLED);
    assertThat(queued.status().state()).isEqualTo(State.CANCELLED);
    assertThat(next.status().state()).isEqualTo(State.DONE);
  }

  @Test
  void aFailureNamesBadInputAndThePoolGoesOn() {
    Job failed =
        finish(
            progress -> {
              throw new BadInputException("no rows");
            });
    assertThat(failed.status().state()).isEqualTo(State.FAILED);
    assertThat(failed.status().error()).isEqualTo("no rows");
    assertThat(finish(QUICK).status().state()).isEqualTo(State.DONE);
  }

  @Test
  void workPastTheMemoryBudgetIsRefused() {
    MemoryBudget budget = new MemoryBudget(10 << 20);
    budget.require(10 << 20, "the run");
    assertThatThrownBy(() -> budget.require(30 << 20, "the run"))
        .hasMessageContaining("needs about 30 MiB and may use 10 MiB");
  }

  private Job finish(Work work) {
    int before = released.get();
    nanos.incrementAndGet();
    Job job = submit(work);
    await().pollInterval(Duration.ofMillis(5)).until(() -> released.get() > before);
    return job;
  }

  private Job submit(Work work) {
    return jobs.submit(
        "test",
        new Work() {
          @Override
          public Outcome run(Progress progress) throws IOException {
            return work.run(progress);
          }

          @Override
          public void release() {
            released.incrementAndGet();
          }
        });
  }
}
