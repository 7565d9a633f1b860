package io.marquee.store;

import io.marquee.codec.CapturedState;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Views;
import io.marquee.input.UnavailableException;
import io.marquee.simulate.measure.Result;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where changes enter, one at a time: drop a retry, check the limits, write to the journal, and
 * only then apply. So a change that is refused leaves no trace. Batches that have waited together
 * share one write to the journal, and one sync. Thread-safe.
 */
public final class Intake implements Changes {
  /**
   * A group ends here, so that its first batch is not kept waiting, and its senders have refilled
   * the queue by the time that the next is done.
   */
  private static final int GROUP_EVENTS = 6000;

  private final LiveState state;
  private final Views views;
  private final Catalogue catalogue;
  private final RecentKeys keys;
  private final KnownNodes nodes;
  private final Writer<Change.Events, Result> writer =
      new Writer<>("marquee-writer", this::acceptInTurn);
  private Consumer<List<? extends Change>> journal = changes -> {};
  private volatile long applyingNanos;
  private volatile int openViews;
  private volatile boolean broken;
  private volatile Consumer<Error> whenBroken = cause -> {};

  public Intake(LiveState state, Views views, Catalogue catalogue, RecentKeys keys) {
    this.state = state;
    this.views = views;
    this.catalogue = catalogue;
    this.keys = keys;
    this.nodes = new KnownNodes(state.limits().nodes());
    state.whenBroken(this::breakDown);
  }

  @Override
  public Result accept(EventBatch batch, @Nullable String key) {
    return Writer.await(submit(batch, key));
  }

  @Override
  public boolean submitsWithoutWaiting() {
    return true;
  }

  /** The result is completed on the one thread that applies batches. */
  @Override
  public CompletableFuture<Result> submit(EventBatch batch, @Nullable String key) {
    if (batch.isEmpty()) {
      return CompletableFuture.completedFuture(Result.APPLIED);
    }
    RecentKeys.Key hashed = key == null ? null : RecentKeys.Key.of(key, batch);
    Views.unlink(batch);
    return writer.submit(new Change.Events(batch, hashed));
  }

  private void acceptInTurn(List<Writer.Request<Change.Events, Result>> requests) {
    for (int next = 0; next < requests.size(); ) {
      next = acceptGroup(requests, next);
    }
  }

  /**
   * Takes requests from one on, and returns where it stopped. A group ends wherever a batch's
   * checks would depend on an earlier one of the group: at a repeated key, and after a new node.
   */
  private synchronized int acceptGroup(
      List<Writer.Request<Change.Events, Result>> requests, int from) {
    List<Writer.Request<Change.Events, Result>> group = new ArrayList<>();
    LongSet groupKeys = new LongOpenHashSet(0);
    int next = from;
    for (int events = 0; next < requests.size() && events < GROUP_EVENTS; ) {
      Writer.Request<Change.Events, Result> request = requests.get(next);
      RecentKeys.Key key = request.work().key();
      if (key != null && !groupKeys.add(key.hash())) {
        break;
      }
      next++;
      if (admit(request)) {
        group.add(request);
        EventBatch batch = request.work().batch();
        events += nodes.containsAll(batch.nodes()) ? batch.size() : GROUP_EVENTS;
      }
    }
    commit(group);
    return next;
  }

  /** Answers a request at once, unless it is to be applied. */
  private boolean admit(Writer.Request<Change.Events, Result> request) {
    try {
      requireSound();
      Result result = keys.resultOf(request.work().key());
      if (result == Result.APPLIED) {
        nodes.requireRoom(request.work().batch().nodes());
        return true;
      }
      request.result().complete(result);
    } catch (UnavailableException refusal) {
      request.result().completeExceptionally(refusal);
    }
    return false;
  }

  @Override
  public synchronized void list(Collection<Listing> listings, boolean replacing) {
    catalogue.requireRoom(listings, replacing);
    commit(new Change.Listed(replacing, listings));
  }

  @Override
  public synchronized boolean unlist(String video) {
    boolean known = catalogue.knows(video);
    if (known) {
      commit(new Change.Unlisted(video));
    }
    return known;
  }

  @Override
  public Consumer<String> newNodeCheck() {
    return nodes.newCheck();
  }

  /** How many places of the view table are in use. */
  public int openViews() {
    return openViews;
  }

  /** From now on, each change is applied only once {@code writer} has returned. */
  synchronized void journalTo(Consumer<List<? extends Change>> writer) {
    journal = writer;
  }

  /** Applies a change that a log already holds. A batch is left folded into views. */
  public synchronized void apply(Change change) {
    applying(() -> applyWhole(change));
  }

  private synchronized void applying(Runnable change) {
    requireSound();
    long start = System.nanoTime();
    try {
      change.run();
    } catch (Error cause) {
      breakDown(cause);
      throw cause;
    }
    applyingNanos = applyingNanos + (System.nanoTime() - start);
  }

  /**
   * An {@link Error} in the middle of a change leaves a state that no journal gives. From then on
   * nothing is taken or saved, and only a restart helps. {@code action} is told at once.
   */
  public void whenBroken(Consumer<Error> action) {
    whenBroken = action;
  }

  boolean isBroken() {
    return broken;
  }

  /** All the time spent applying changes. */
  public long applyingNanos() {
    return applyingNanos;
  }

  /** That, and the learning and scoring that they led to. */
  long workNanos() {
    return applyingNanos + state.backgroundNanos();
  }

  public LiveState state() {
    return state;
  }

  public Catalogue catalogue() {
    return catalogue;
  }

  public RecentKeys keys() {
    return keys;
  }

  /** Writes everything that the changes so far have built. */
  public void write(Output out) {
    try (CapturedState saved = save()) {
      saved.write(out);
    }
  }

  /** What {@link #write} would write now. Changes wait only while some tables are copied. */
  public synchronized CapturedState save() {
    requireSound();
    Collection<RecentKeys.Key> savedKeys = keys.all();
    Catalogue savedCatalogue = catalogue.capture();
    Views savedViews = views.copy();
    return state
        .save()
        .followedBy(
            out -> {
              RecentKeys.write(out, savedKeys);
              savedCatalogue.write(out);
              savedViews.write(out);
              // Release 0.1.0 reads the entry up to here.
              savedViews.writeClaims(out);
              savedCatalogue.writeSegmented(out);
              RecentKeys.writeDigests(out, savedKeys);
              out.endEntry();
            });
  }

  public synchronized void read(Input in) {
    state.restore(in);
    keys.read(in.requireEntry());
    catalogue.read(in);
    views.read(in);
    if (in.hasMore()) {
      views.readClaims(in);
      catalogue.readSegmented(in);
    }
    if (in.hasMore()) {
      keys.readDigests(in);
    }
    nodes.addAll(state.nodes().stream().map(NodeSummary::node).toList());
    openViews = views.size();
  }

  private void commit(Change change) {
    requireSound();
    journal.accept(List.of(change));
    apply(change);
  }

  private void commit(List<Writer.Request<Change.Events, Result>> group) {
    List<Change.Events> changes = group.stream().map(Writer.Request::work).toList();
    if (changes.isEmpty() || !attempt(group, () -> journal.accept(changes))) {
      return;
    }
    if (changes.size() > 1 && state.canJoin(changes.stream().map(Change.Events::batch).toList())) {
      applyFor(group, () -> state.applyJoined(changes.stream().map(this::fold).toList()));
    } else {
      group.forEach(request -> applyFor(List.of(request), () -> applyWhole(request.work())));
    }
  }

  private void applyFor(List<Writer.Request<Change.Events, Result>> requests, Runnable change) {
    if (attempt(requests, () -> applying(change))) {
      requests.forEach(request -> request.result().complete(Result.APPLIED));
    }
  }

  /** Returns whether it went well. If not, the requests are told why. */
  private static boolean attempt(
      List<Writer.Request<Change.Events, Result>> requests, Runnable step) {
    try {
      step.run();
      return true;
    } catch (RuntimeException fault) {
      requests.forEach(request -> request.result().completeExceptionally(fault));
      return false;
    }
  }

  private void breakDown(Error cause) {
    broken = true;
    whenBroken.accept(cause);
  }

  private void applyWhole(Change change) {
    if (change instanceof Change.Events events) {
      state.apply(fold(events));
    } else if (change instanceof Change.Listed listings) {
      catalogue.put(listings.listings(), listings.replacing());
    } else if (change instanceof Change.Unlisted unlisting) {
      catalogue.remove(unlisting.video());
    }
  }

  /** Does all that a batch does outside the engine, and returns its views for that. */
  private EventBatch fold(Change.Events events) {
    // First, so that whatever goes wrong later, a retry does not count some rows twice.
    if (events.key() != null) {
      keys.remember(events.key());
    }
    views.fold(events.batch());
    openViews = views.size();
    nodes.addAll(events.batch().nodes());
    EventBatch viewed = events.batch().byView();
    catalogue.learn(viewed);
    return viewed;
  }

  private void requireSound() {
    if (broken) {
      throw new UnavailableException("the service has failed, and must be started again");
    }
  }
}
