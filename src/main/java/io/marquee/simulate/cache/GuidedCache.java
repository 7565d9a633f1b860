package io.marquee.simulate.cache;

import io.marquee.guide.CacheResult;
import io.marquee.guide.EdgeControl;
import io.marquee.guide.EdgeGuide;
import io.marquee.guide.EdgeRequest;
import io.marquee.guide.Guidance;
import io.marquee.guide.GuideOptions;
import io.marquee.guide.PositionInTitle;
import io.marquee.simulate.replay.Stage;
import io.marquee.simulate.trace.ObjectTitles;
import io.marquee.simulate.trace.Transfers;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;

/**
 * A stock LRU cache that takes control requests, with the guide that sends them.
 *
 * <p>The guide is the agent's own, and has no more access than the agent has: it reads the cache's
 * log up to a second late, and learns what is held only from that log and from its touches.
 */
final class GuidedCache implements Cache, EdgeControl {
  private record LogLine(EdgeRequest request, CacheResult verdict) {}

  private final CacheSpace space;
  private final QueueCache lru;
  private final Stage stage;
  private final int edge;
  private final GuidanceFeed feed;
  private final GuidanceFeed.Subscription service;
  private final @Nullable ObjectTitles titles;
  private final EdgeGuide guide;

  /** What the guide has not yet read. */
  private final List<LogLine> log = new ArrayList<>();

  private final LongArrayList views = new LongArrayList();
  private @Nullable LongSet admitted;
  private long secondMicros = -1;

  GuidedCache(CacheSpace space, Stage stage, int edge, GuidanceFeed feed, boolean sparesDisk) {
    this.space = space;
    this.lru = QueueCache.lru(space);
    this.stage = stage;
    this.edge = edge;
    this.feed = feed;
    this.service = feed.new Subscription(edge);
    Transfers transfers = stage.trace().transfers();
    this.titles = transfers == null ? null : transfers.titles();
    this.guide = new EdgeGuide(GuideOptions.of(space.capacity(), sparesDisk));
  }

  void hearView(long title) {
    views.add(title);
  }

  /** Lets the guide read the log and act, if a new second has begun. */
  void catchUp(long nowMicros) {
    if (nowMicros == secondMicros) {
      return;
    }
    secondMicros = nowMicros;
    log.forEach(line -> guide.observe(line.request(), line.verdict()));
    log.clear();
    views.forEach(guide::observeView);
    views.clear();
    if (guide.wantsGuidance(nowMicros)) {
      guide.follow(service.ask(Guidance.depthFor(guide.titlesWanted()), nowMicros));
    }
    guide.step(nowMicros, this);
  }

  @Override
  public boolean request(int key, int row) {
    int object = stage.edges().video(edge, key);
    long title = titles == null ? feed.titleOf(object) : titles.ofObjects()[object];
    boolean hit = lru.holds(key);
    boolean passes = admitted == null || admitted.contains(title);
    if (hit || passes) {
      lru.request(key, row);
    }
    PositionInTitle place = titles == null ? PositionInTitle.WHOLE : titles.places()[object];
    log.add(
        new LogLine(
            new EdgeRequest(stage.trace().time(row), key, space.weight(key), title, place),
            hit ? CacheResult.HIT : passes ? CacheResult.MISS : CacheResult.NOT_STORED));
    return hit;
  }

  @Override
  public Touch touch(long object) {
    space.countControlRequest();
    lru.touch((int) object);
    return lru.holds((int) object) ? Touch.HELD : Touch.ABSENT;
  }

  @Override
  public void setGate(@Nullable LongSet admittedTitles) {
    space.countControlRequest();
    admitted = admittedTitles;
  }

  @Override
  public void admit(long title) {
    space.countControlRequest();
    Objects.requireNonNull(admitted).add(title);
  }
}
