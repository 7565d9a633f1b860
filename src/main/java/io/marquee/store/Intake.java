package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.EventBatch;
import io.marquee.ingest.Listing;
import io.marquee.ingest.Views;
import io.marquee.input.UnavailableException;
import io.marquee.simulate.measure.Result;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one door through which changes enter, one at a time: drop a retry, check the limits, write to
 * the journal, and only then apply. So a change that is refused leaves no trace. Thread-safe.
 */
public final class Intake implements Changes {

  private final LiveState state;
  private final Views views;
  private final Catalogue catalogue;
  private final RecentKeys keys;
  private final KnownNodes nodes;
  private final Writer<Change.Events, Result> writer =
      Writer.oneByOne("marquee-writer", this::acceptInTurn);
  private Consumer<Change> journal = change -> {};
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
  }

  @Override
  public Result accept(EventBatch batch, @Nullable String key) {
    if (batch.isEmpty()) {
      return Result.APPLIED;
    }
    RecentKeys.Key hashed = key == null ? null : RecentKeys.Key.of(key, batch);
    Views.unlink(batch);
    return writer.write(new Change.Events(batch, hashed));
  }

  private synchronized Result acceptInTurn(Change.Events events) {
    requireSound();
    Result result = keys.resultOf(events.key());
    if (result != Result.APPLIED) {
      return result;
    }
    nodes.requireRoom(events.batch().nodes());
    commit(events);
    return Result.APPLIED;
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
  synchronized void journalTo(Consumer<Change> writer) {
    journal = writer;
  }

  /** Applies a change that a log already holds. A batch is left folded into views. */
  public synchronized void apply(Change change) {
    requireSound();
    long start = System.nanoTime();
    try {
      applyWhole(change);
    } catch (Error cause) {
      broken = true;
      whenBroken.accept(cause);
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

  /** All the time spent applying changes, which is about what replaying them would take. */
  public long applyingNanos() {
    return applyingNanos;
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

  /** Writes everything that the changes so far have built. Queries go on meanwhile. */
  public synchronized void write(Output out) {
    requireSound();
    state.write(out);
    keys.write(out);
    catalogue.write(out);
    views.write(out);
    // Release 0.1.0 reads the entry up to here.
    views.writeClaims(out);
    catalogue.writeSegmented(out);
    keys.writeDigests(out);
    out.endEntry();
  }

  public synchronized void read(Input in) {
    state.read(in);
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
    journal.accept(change);
    apply(change);
  }

  private void applyWhole(Change change) {
    if (change instanceof Change.Events events) {
      // First, so that whatever goes wrong below, a retry does not count some rows twice.
      if (events.key() != null) {
        keys.remember(events.key());
      }
      views.fold(events.batch());
      EventBatch viewed = events.batch().byView();
      catalogue.learn(viewed);
      state.apply(viewed);
      nodes.addAll(events.batch().nodes());
      openViews = views.size();
    } else if (change instanceof Change.Listed listings) {
      catalogue.put(listings.listings(), listings.replacing());
    } else if (change instanceof Change.Unlisted unlisting) {
      catalogue.remove(unlisting.video());
    }
  }

  private void requireSound() {
    if (broken) {
      throw new UnavailableException("the service has failed, and must be started again");
    }
  }
}
