package io.marquee.agent;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.marquee.agent.edge.EdgeClient;
import io.marquee.agent.edge.EdgeKind;
import io.marquee.agent.edge.GateFolder;
import io.marquee.agent.edge.KeyFile;
import io.marquee.client.Answer;
import io.marquee.guide.EdgeGuide;
import io.marquee.guide.GuideOptions;
import io.marquee.guide.GuideStatus;
import io.marquee.ingest.Ingest;
import io.marquee.store.disk.DataFolder;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/**
 * One edge's agent. Four loops run apart, so that no fault of the edge or the service holds up the
 * rest: steering, shipping, asking for guidance, and reporting. If one dies, the agent ends.
 */
public final class Agent {
  /** What {@code /status} answers. */
  record Status(@JsonUnwrapped AgentReport report, long linesRead, long guidanceOverdueSeconds) {}

  private static final Duration REPORT_EVERY = Duration.ofSeconds(10);
  private static final long NOTE_EVERY_NANOS = TimeUnit.MINUTES.toNanos(10);
  private static final long STOP_PATIENCE_MILLIS = 5000;

  /**
   * Heap for all but the picture, at most; and for each object in it, with the room that a
   * collector needs to spare.
   */
  private static final long OTHER_HEAP_BYTES = 140 << 20;

  private static final long HEAP_BYTES_AN_OBJECT = 72;
  private static final long MOST_OBJECTS = 500_000_000;

  private final AgentOptions options;
  private final Consumer<String> notes;
  private final Instant since;
  private final Troubles troubles;
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final List<Thread> loops = new ArrayList<>();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final GuidancePoller service;
  private final Shipper shipper;
  private final Steering steering;
  private volatile @Nullable Throwable death;
  private long notedNanos = System.nanoTime();
  private final Set<EdgeGuide.State> noted = EnumSet.noneOf(EdgeGuide.State.class);

  /** Checks the set-up. {@code notes} takes what the operator should read. */
  public Agent(AgentOptions options, Clock wallClock, Consumer<String> notes)
      throws IOException, InterruptedException {
    this.options = options;
    this.notes = notes;
    this.since = wallClock.instant();
    this.troubles = new Troubles(notes);
    DataFolder state = open(new DataFolder(options.stateFolder(), "--state-dir"));
    EdgeGuide guide = new EdgeGuide(guideOptions(options));
    service = new GuidancePoller(options, troubles);
    try {
      service.fetchMapping();
    } catch (IOException e) {
      notes.accept("the service is not answering yet; the agent will keep trying");
    }
    LiveEdge edge = connect(guide, state, service.ingest());
    shipper = open(new Shipper(options, state, troubles));
    steering = open(new Steering(options, guide, edge, service, troubles, wallClock));
    if (options.listen() != null) {
      open(new StatusServer(options.listen(), this::status));
    }
  }

  /** Runs until {@link #stop}, or until a loop dies, whose fault it then throws. */
  public void run() throws IOException, InterruptedException {
    synchronized (this) {
      start("steering", steering::steer);
      start("shipping", shipper::ship);
      start("guidance", service::poll);
      start("reporting", this::report);
    }
    stopping.await();
    stop();
    if (death != null) {
      throw new IllegalStateException("the agent has stopped on a fault", death);
    }
  }

  /** Leaves the edge a plain LRU. Any thread may call it, more than once. */
  public synchronized void stop() throws IOException, InterruptedException {
    stopping.countDown();
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(STOP_PATIENCE_MILLIS);
    for (Thread loop : loops) {
      TimeUnit.NANOSECONDS.timedJoin(loop, deadline - System.nanoTime());
    }
    if (!opened.isEmpty()) {
      notes.accept("stopping: " + Explanations.summary(status().report()));
    }
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  private static GuideOptions guideOptions(AgentOptions options) {
    long heap = Runtime.getRuntime().maxMemory();
    long objects = Math.max(heap - OTHER_HEAP_BYTES, heap / 8) / HEAP_BYTES_AN_OBJECT;
    GuideOptions.Gating gating =
        options.gate() == null
            ? GuideOptions.Gating.NEVER
            : options.favoursDisk()
                ? GuideOptions.Gating.TO_SPARE_THE_DISK
                : GuideOptions.Gating.WHEN_IT_SAVES_MOST;
    return new GuideOptions(
        options.capacityBytes(), (int) Math.min(MOST_OBJECTS, objects), gating, options.observes());
  }

  private @Nullable LiveEdge connect(EdgeGuide guide, DataFolder state, @Nullable Ingest ingest)
      throws IOException, InterruptedException {
    URI address = options.edge();
    if (address == null) {
      SetupCheck.log(options.log(), null, ingest);
      notes.accept(
          "observing %s as %s; the edge is left alone".formatted(options.log(), options.node()));
      return null;
    }
    EdgeClient client = new EdgeClient(address);
    EdgeKind kind = SetupCheck.edge(client, address);
    SetupCheck.log(options.log(), kind, ingest);
    GateFolder gate = SetupCheck.gate(options.gate(), client, kind);
    notes.accept(
        "steering %s at %s as %s, by touches%s"
            .formatted(
                kind.name().toLowerCase(Locale.ROOT),
                address,
                options.node(),
                gate == null ? "" : " and a gate"));
    Toucher toucher =
        new Toucher(client, kind, new KeyFile(state.path()), options.maxTouchesASecond(), troubles);
    return new LiveEdge(guide, kind, toucher, gate, troubles);
  }

  private Status status() {
    Steering.Snapshot now = steering.snapshot();
    GuideStatus guide = now.guide();
    return new Status(
        new AgentReport(
            options.node(),
            since,
            options.observes(),
            guide.state(),
            now.reason(),
            troubles.list(),
            guide.savings(),
            guide.capacity(),
            guide.objects(),
            guide.requests(),
            guide.matchedRequests(),
            now.touches(),
            now.absentTouches(),
            shipper.unshippedBytes(),
            shipper.gaps()),
        now.lines(),
        now.overdue().toSeconds());
  }

  /** The operator is told of each state once, and then of how things stand, every ten minutes. */
  private Duration report() {
    AgentReport report = status().report();
    if (System.nanoTime() - notedNanos >= NOTE_EVERY_NANOS) {
      noted.clear();
      notedNanos = System.nanoTime();
    }
    if (noted.add(report.state())) {
      notes.accept(Explanations.summary(report));
    }
    String fault;
    try {
      Answer answer =
          options
              .service()
              .post(
                  "/events/agent-report",
                  Map.of("Content-Type", "application/json"),
                  JsonMapper.shared().writeValueAsBytes(report));
      fault = answer.status() / 100 == 2 ? "" : answer.describe(options.service().url());
    } catch (IOException e) {
      fault = Troubles.causeOf(e);
    }
    String cause = fault;
    troubles.set(
        Troubles.Kind.REPORTS, !fault.isEmpty(), () -> "savings cannot be reported: " + cause);
    return REPORT_EVERY;
  }

  /** Calls {@code turn} again and again, with the wait that it asks for in between. */
  private void start(String name, Supplier<Duration> turn) {
    Thread loop =
        new Thread(
            () -> {
              try {
                long waitNanos = 0;
                while (!stopping.await(waitNanos, TimeUnit.NANOSECONDS)) {
                  waitNanos = turn.get().toNanos();
                }
              } catch (InterruptedException | RuntimeException | Error e) {
                death = stopping.getCount() > 0 ? e : death;
              } finally {
                stopping.countDown();
              }
            },
            "marquee-" + name);
    loop.setDaemon(true);
    loops.add(loop);
    loop.start();
  }

  private <T extends Closeable> T open(T part) {
    opened.push(part);
    return part;
  }
}
