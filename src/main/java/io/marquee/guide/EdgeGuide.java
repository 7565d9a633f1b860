package io.marquee.guide;

/**
 * Makes one stock LRU cache keep what will be asked for, from its log and the service's guidance.
 * Not thread-safe.
 *
 * <p>As an object nears eviction, a {@link ReuseModel} weighs its title's forecasts with what the
 * log says of it, and the best are touched. The model learns from what became of earlier objects.
 * {@link ShadowCaches} show whether that beats plain LRU, and whether a {@link AdmissionGate} would
 * do better still. The constants were chosen with the project's public traces in view.
 */
public final class EdgeGuide {
  public enum State {
    /** There is no fresh guidance, so the edge is a plain LRU. */
    WAITING,
    /** Guidance is not beating plain LRU here, so the edge is left alone. */
    STANDING_DOWN,
    TOUCHING,
    /** It touches, and the edge stores only the titles that pass the gate. */
    GATING
  }

  /** Touches load the edge, so a tie with plain LRU is no reason for them. */
  private static final double TOUCH_LEAD = 0.005;

  /** A lead takes this long to build up, so a cache that has just filled needs only to be ahead. */
  private static final double LEAD_TURNOVERS = 8;

  /** To spare the disk, a gate admits this share of the titles that a plain LRU holds. */
  private static final double SPARING_WIDTH = 0.7;

  /** A gate must earn its risk, since a title that it wrongly refuses misses again and again. */
  private static final double GATE_LEAD = 0.01;

  /** An object that is missed sooner than this after a request was not evicted, but purged. */
  private static final double LEAST_EVICTED_AGE = 0.75;

  private static final int MAX_TITLES_WANTED = 100_000;

  /** Counting titles walks every object, so a count serves until the cache has moved this far. */
  private static final double TITLE_COUNT_TURNOVERS = 0.05;

  private final GuideOptions options;
  private final RecentViews recent = new RecentViews();
  private final ReuseModel model = new ReuseModel(ReuseFeatures.PRIOR);
  private final ReuseLabels labels = new ReuseLabels(model);
  private final AdmissionGate gate = new AdmissionGate();
  private final SavingsCounter counter;
  private final CapacityEstimate capacity;
  private final SteeredCache cache;
  private final ShadowCaches shadows;
  private Guidance guidance = Guidance.NONE;
  private State state = State.WAITING;
  private GuideOptions.Gating gating;
  private boolean gateInForce;
  private long requests;
  private long matchedRequests;
  private int titlesHeld;
  private double titlesCountedUntil;

  public EdgeGuide(GuideOptions options) {
    this.options = options;
    this.gating = options.gating();
    this.capacity = new CapacityEstimate(options.capacity());
    this.cache = new SteeredCache(options.capacity(), options.maxObjects());
    this.shadows = new ShadowCaches(options.capacity());
    this.counter = new SavingsCounter(shadows, capacity);
  }

  public State state() {
    return state;
  }

  public GuideStatus status() {
    return new GuideStatus(
        state,
        counter.savings(),
        capacity.settled(),
        cache.picture.count(),
        requests,
        matchedRequests,
        isFilling(),
        cache.picture.isAtBound(),
        counter.isPaused(recent.turnovers));
  }

  /** Whether it is time to ask for guidance. */
  public boolean wantsGuidance(long nowMicros) {
    return nowMicros >= guidance.validUntilMicros() && !isFilling();
  }

  /** How long it has wanted guidance; zero if it does not. */
  public long guidanceOverdueMicros(long nowMicros) {
    return wantsGuidance(nowMicros) ? nowMicros - guidance.validUntilMicros() : 0;
  }

  /** The capacity to ask guidance for, in a few steps so that the service can keep its answer. */
  public int titlesWanted() {
    int titles = Math.max(1, titlesHeld());
    int step = Math.max(1, Integer.highestOneBit(titles) / 8);
    return Math.min(MAX_TITLES_WANTED, (titles + step - 1) / step * step);
  }

  public void follow(Guidance fresh) {
    guidance = fresh;
    double width = gating == GuideOptions.Gating.TO_SPARE_THE_DISK ? SPARING_WIDTH : 1;
    gate.follow(fresh, (int) Math.ceil(width * titlesHeld()));
    titlesCountedUntil = 0;
  }

  /** For an edge whose gate has turned out not to work. */
  public void stopGating() {
    gating = GuideOptions.Gating.NEVER;
  }

  /** A small number that is this object's alone for as long as it is pictured; or -1. */
  public int slotOf(long object) {
    return cache.picture.find(object);
  }

  /** Takes the start of a view. */
  public void observeView(long title) {
    double sinceLast = recent.addView(title, cache.picture.count());
    if (state != State.WAITING) {
      gate.viewed(title, sinceLast);
    }
  }

  /** Takes a line of the log. */
  public void observe(EdgeRequest request, CacheResult verdict) {
    double now = recent.turnovers;
    int slot = cache.picture.find(request.object());
    boolean pictured = slot != ObjectTable.ABSENT;
    boolean hit = verdict == CacheResult.HIT || (verdict == CacheResult.UNKNOWN && pictured);
    boolean stored = !hit && verdict != CacheResult.NOT_STORED;
    boolean lost = verdict == CacheResult.EXPIRED || (pictured && !hit && !mayBeEvicted(slot));
    if (verdict != CacheResult.UNKNOWN) {
      requests++;
      matchedRequests += pictured == hit ? 1 : 0;
    }
    if (pictured != hit && !lost) {
      correctCapacity(hit, request.size());
    }
    recent.add(request, cache.picture.count());
    cache.observe(request, hit, stored, now);
    if (shadows.samples(request.object())) {
      boolean passes = state == State.WAITING || gate.admits(request.title());
      countSavings(request, hit, stored, hit ? pictured : !lost, passes);
      labels.requested(request.object(), now);
      advance(shadows.serve(request, passes, now));
    }
  }

  /** Acts on all that has been observed. Call it at least once a second. */
  public void step(long nowMicros, EdgeControl edge) {
    cache.picture.resize(capacity.latest());
    shadows.resize(capacity.settled());
    State before = state;
    state = guidance.isStale(nowMicros) ? State.WAITING : best();
    if (state != before) {
      cache.adoptThreshold(shadows.of(followed()));
    }
    boolean gates =
        state == State.GATING && !options.observes() && !AdmissionGate.isPointless(cache.picture);
    cache.spend(gate.publish(edge, gates, gateInForce));
    gateInForce = gates;
    if (state == State.WAITING) {
      return;
    }
    shadows
        .of(ShadowCaches.Variant.TOUCHED)
        .step(this::scoreAndLabel, slot -> EdgeControl.Touch.HELD);
    shadows.of(ShadowCaches.Variant.GATED).step(this::score, slot -> EdgeControl.Touch.HELD);
    if (state != State.STANDING_DOWN && !options.observes()) {
      cache.step(this::score, slot -> touch(slot, edge));
      counter.steeredAs(followed(), recent.turnovers);
    }
  }

  private State best() {
    if (counter.isPaused(recent.turnovers)) {
      return State.STANDING_DOWN;
    }
    boolean gatePays =
        switch (gating) {
          case NEVER -> false;
          case WHEN_IT_SAVES_MOST ->
              shadows.missed(ShadowCaches.Variant.GATED)
                  < (1 - GATE_LEAD) * shadows.missed(ShadowCaches.Variant.TOUCHED);
          case TO_SPARE_THE_DISK -> true;
        };
    if (gatePays && shadows.beatsPlain(ShadowCaches.Variant.GATED, GATE_LEAD)) {
      return State.GATING;
    }
    double lead = TOUCH_LEAD * Math.max(0, Math.min(1, (recent.turnovers - 1) / LEAD_TURNOVERS));
    return shadows.beatsPlain(ShadowCaches.Variant.TOUCHED, lead)
        ? State.TOUCHING
        : State.STANDING_DOWN;
  }

  private ShadowCaches.Variant followed() {
    return switch (state) {
      case WAITING, STANDING_DOWN -> ShadowCaches.Variant.PLAIN;
      case TOUCHING -> ShadowCaches.Variant.TOUCHED;
      case GATING -> ShadowCaches.Variant.GATED;
    };
  }

  private EdgeControl.Touch touch(int slot, EdgeControl edge) {
    EdgeControl.Touch touch = edge.touch(cache.picture.objects.key(slot));
    capacity.touched(touch, cache.picture.objects.size(slot), cache.picture.count());
    return touch;
  }

  private boolean mayBeEvicted(int slot) {
    return cache.picture.isJudged(slot)
        || cache.picture.objects.age(slot, recent.turnovers) > LEAST_EVICTED_AGE;
  }

  /** Until the cache has turned over twice, a hit may be for what it held before the log began. */
  private void correctCapacity(boolean hit, long size) {
    if (!hit) {
      capacity.missedBeforeEviction(size);
    } else if (recent.turnovers > 2 && !cache.picture.isAtBound()) {
      capacity.hitAfterEviction(size);
    }
  }

  private void countSavings(
      EdgeRequest request, boolean hit, boolean stored, boolean explained, boolean passesGate) {
    if (guidance.validUntilMicros() <= 0) {
      return;
    }
    if (options.observes()) {
      counter.addAsIfSteered(request, hit, explained, followed(), passesGate, recent.turnovers);
    } else {
      counter.add(request, hit, stored, explained, recent.turnovers);
    }
  }

  private void advance(double turnovers) {
    recent.turnovers += turnovers;
    capacity.advance(turnovers);
    counter.advance(turnovers);
  }

  /** Nothing is evicted soon, so no guidance is needed. */
  private boolean isFilling() {
    return cache.picture.hasFree(0.5);
  }

  private double score(LruModel picture, int slot) {
    return model.logOdds(ReuseFeatures.of(picture.objects, slot, recent, guidance));
  }

  private double scoreAndLabel(LruModel picture, int slot) {
    double[] features = ReuseFeatures.of(picture.objects, slot, recent, guidance);
    labels.offer(picture.objects.key(slot), features, recent.turnovers);
    return model.logOdds(features);
  }

  /** A gated cache holds fewer titles, which must not narrow the gate in turn. */
  private int titlesHeld() {
    if (recent.turnovers >= titlesCountedUntil) {
      titlesHeld =
          Math.max(cache.picture.titles(), shadows.of(ShadowCaches.Variant.PLAIN).picture.titles());
      titlesCountedUntil = recent.turnovers + TITLE_COUNT_TURNOVERS;
    }
    return titlesHeld;
  }
}
