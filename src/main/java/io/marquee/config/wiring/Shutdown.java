package io.marquee.config.wiring;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.LivenessState;
import org.springframework.context.ApplicationEventPublisher;

/** Ends a service whose state is broken, for whatever supervises it to start again. */
final class Shutdown {
  private static final Logger LOG = LoggerFactory.getLogger(Shutdown.class);
  private static final int FAILED = 1;

  private Shutdown() {}

  /** Returns at once: the caller holds locks that an orderly stop needs. */
  static void after(Error cause, ApplicationEventPublisher events) {
    try {
      AvailabilityChangeEvent.publish(events, cause, LivenessState.BROKEN);
      LOG.error("A change was cut short, so the service stops; a start replays it whole", cause);
      new Thread(() -> System.exit(FAILED), "marquee-exit").start();
    } catch (Error stillShortOfHeap) {
      // No worse than a crash, which loses nothing that is in the journal.
      Runtime.getRuntime().halt(FAILED);
    }
  }
}
