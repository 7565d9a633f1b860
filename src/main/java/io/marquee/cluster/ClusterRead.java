package io.marquee.cluster;

import io.marquee.cluster.log.ChangePartitioner;
import io.marquee.store.Backend;
import io.marquee.store.Fanout;
import io.marquee.store.Question;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The questions of one request. Each partition catches up with the log before its first. */
final class ClusterRead implements Fanout {
  private final Router router;
  private final Duration patience;
  private final Duration timeout;
  private final Set<Integer> caughtUp = new HashSet<>();
  private Duration behind = Duration.ZERO;
  private @Nullable String shortfall;

  ClusterRead(Router router, Duration patience, Duration timeout) {
    this.router = router;
    this.patience = patience;
    this.timeout = timeout;
  }

  @Override
  public int partitions() {
    return router.partitions();
  }

  @Override
  public int homeOf(String video) {
    return ChangePartitioner.homeOf(video, partitions());
  }

  @Override
  public <A> List<A> ask(Map<Integer, Question<A>> questions) {
    boolean first = caughtUp.addAll(questions.keySet());
    List<A> answers = new ArrayList<>();
    for (Call.Answers<A> lot : router.ask(questions, first ? patience : null, timeout)) {
      behind = lot.behind().compareTo(behind) > 0 ? lot.behind() : behind;
      answers.addAll(lot.answers());
    }
    return answers;
  }

  @Override
  public void fallShort(String why) {
    shortfall = why;
  }

  <T> Backend.Answer<T> answer(T value) {
    return new Backend.Answer<>(
        value,
        behind.isZero()
            ? shortfall
            : "This answer is partial: the cluster is behind its log, and may lack what was acknowledged in the last %d s."
                .formatted(behind.toSeconds() + 1));
  }

  /** For answers that have no way to say that they are partial. */
  <T> T inFull(T value) {
    return answer(value).inFull();
  }
}
