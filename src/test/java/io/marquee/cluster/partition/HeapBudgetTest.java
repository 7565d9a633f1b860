package io.marquee.cluster.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.marquee.cluster.LocalReplica;
import io.marquee.cluster.Partitions;
import io.marquee.store.LiveState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A replica whose limit fits two partitions, and whose ceiling three. */
@Timeout(60)
class HeapBudgetTest {
  private static final int VIDEOS = 5000;
  private static final Duration WAIT = Duration.ofMinutes(5);
  private static final long BYTES = fill(Partitions.empty(1).state()).memoryBytes();

  private final AtomicLong now = new AtomicLong();
  private final HeapBudget heap = new HeapBudget(BYTES * 21 / 10, BYTES * 7 / 2, WAIT, now::get);
  private final List<HeapBudget.Claim> claims = new ArrayList<>();
  private final List<LiveState> states = new CopyOnWriteArrayList<>();

  @Test
  void aTakeoverMayOverdrawUntilTheWaitIsOver() {
    restore(3);
    states.forEach(HeapBudgetTest::fill);
    assertThat(states).allMatch(state -> state.videoCount() == VIDEOS);

    now.addAndGet(WAIT.toNanos());
    claims.get(0).review(states.get(0));
    assertThat(states).allMatch(state -> state.limits().memoryBytes() == BYTES * 21 / 10 / 3);
  }

  @Test
  void aPartitionPastTheCeilingWaitsUntilAnotherLeaves() {
    restore(3);
    CompletableFuture<Void> fourth = restoreNext();
    assertThat(heap.holdsBack(0)).isTrue();
    assertThat(heap.isRestoring()).isFalse();
    assertThatThrownBy(() -> fourth.get(300, TimeUnit.MILLISECONDS))
        .isInstanceOf(TimeoutException.class);

    claims.get(0).release();
    fourth.join();
    assertThat(heap.holdsBack(3)).isFalse();
    assertThat(states).hasSize(4).allMatch(state -> state.videoCount() == VIDEOS);
  }

  @Test
  void aRebalanceIsAskedForEveryFewSecondsWhileAPartitionWaits() {
    long interval = Duration.ofSeconds(5).toNanos();
    restore(3);
    now.addAndGet(interval);
    assertThat(heap.takeRebalanceTurn()).isFalse();

    CompletableFuture<Void> fourth = restoreNext();
    assertThat(heap.takeRebalanceTurn()).isFalse();
    now.addAndGet(interval);
    assertThat(heap.takeRebalanceTurn()).isTrue();
    assertThat(heap.takeRebalanceTurn()).as("for another thread").isFalse();

    claims.get(0).release();
    fourth.join();
    now.addAndGet(interval);
    assertThat(heap.takeRebalanceTurn()).isFalse();
  }

  @Test
  void ifNoReplicaComesAllShrinkToFit() {
    restore(3);
    CompletableFuture<Void> fourth = restoreNext();

    now.addAndGet(WAIT.toNanos());
    fourth.join();
    assertThat(heap.holdsBack(0)).isFalse();
    assertThat(states.stream().mapToLong(LiveState::memoryBytes).sum())
        .isBetween(BYTES, BYTES * 21 / 10);
  }

  @Test
  void aPartitionThatLeavesWhileItWaitsIsNotRestored() {
    restore(3);
    CompletableFuture<Void> fourth = restoreNext();

    claims.get(3).release();
    assertThatThrownBy(fourth::join).hasCauseInstanceOf(CancellationException.class);
    assertThat(heap.holdsBack(0)).isFalse();
  }

  @Test
  void aNewClusterHasNothingToWaitFor() throws InterruptedException {
    LiveState state = Partitions.empty(1).state();
    HeapBudget.Claim claim = heap.claim(0);
    heap.claim(1);
    claim.admit(state);
    claim.restored(state);

    assertThat(state.limits().memoryBytes()).isEqualTo(BYTES * 21 / 10 / 2);
  }

  private void restore(int partitions) {
    IntStream.range(0, partitions).forEach(each -> restoreNext().join());
  }

  private CompletableFuture<Void> restoreNext() {
    HeapBudget.Claim claim = heap.claim(claims.size());
    claims.add(claim);
    return CompletableFuture.runAsync(
        () -> {
          LiveState state = Partitions.empty(1).state();
          try {
            claim.admit(state);
          } catch (InterruptedException e) {
            throw new IllegalStateException(e);
          }
          states.add(fill(state));
          claim.restored(state);
        },
        task -> new Thread(task).start());
  }

  private static LiveState fill(LiveState state) {
    state.apply(LocalReplica.batch("v", state.videoCount() == 0 ? VIDEOS : 1));
    return state;
  }
}
