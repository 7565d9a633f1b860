package io.marquee.web;

import io.marquee.demo.DemoTraffic;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.store.Backend;
import io.marquee.store.Changes;
import java.time.Clock;
import java.time.Duration;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.stereotype.Component;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Feeds made-up traffic: its history before the port opens, then live, second by second. */
@Component
@ConditionalOnBooleanProperty(Server.DEMO)
final class DemoFeeder implements InitializingBean, DisposableBean {
  /** Enough for the scoreboard to fill, and for the daily rhythm to have come round. */
  private static final long HISTORY = 30 * Micros.HOUR;

  private final Changes changes;
  private final IngestMetrics metrics;
  private final Clock wallClock;
  private final DemoTraffic traffic;
  private final Disposable.Swap feeding = Disposables.swap();

  DemoFeeder(Backend backend, IngestMetrics metrics, Clock wallClock) {
    this.changes = backend.changes();
    this.metrics = metrics;
    this.wallClock = wallClock;
    this.traffic = new DemoTraffic(Micros.of(wallClock.instant()) - HISTORY, 1);
  }

  @Override
  public void afterPropertiesSet() {
    catchUp();
    feeding.update(
        Flux.interval(Duration.ofSeconds(1), Schedulers.boundedElastic())
            .subscribe(tick -> catchUp()));
  }

  @Override
  public void destroy() {
    feeding.dispose();
  }

  private void catchUp() {
    EventBatch batch = traffic.until(Micros.of(wallClock.instant()));
    changes.accept(batch, null);
    metrics.applied(batch);
  }
}
