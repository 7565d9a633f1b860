package io.marquee.guide;

/**
 * Makes one stock LRU cache keep what will be asked for, from its log and the service's guidance.
 * Not thread-safe.
 *
 * <p>As an object nears eviction, a {@link ReuseModel} weighs its title's forecasts with what the
 * log says of it, and the best are touched. The model learns from what became of earlier objects.
 * {@link Shadows} show whether that beats plain LRU, and whether a {@link Gate} would do better
 * still. The constants were chosen with the project's public traces in view.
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

  /** A gate must earn its risk, since a title that it wrongly refuses misses again and again. */
  private static final double GATE_LEAD = 0.01;

  private final boolean sparesDisk;
  private final Activity activity = new Activity();
  private final ReuseModel model = new ReuseModel(ReuseFeatures.PRIOR);
  private final Outcomes outcomes = new Outcomes(model);
  private final Gate gate = new Gate();
  private final SteeredCache cache;
  private final Shadows shadows;
  private Guidance guidance = Guidance.NONE;
  private State state = State.WAITING;

  /** With {@code sparesDisk} it gates whenever that still beats plain LRU. */
  public EdgeGuide(long capacity, boolean sparesDisk) {
    this.sparesDisk = sparesDisk;
    this.cache = new SteeredCache(capacity);
    this.shadows = new Shadows(capacity);
  }

  public State state() {
    return state;
  }

  /** Whether it is time to ask for guidance. None is needed while the cache is half empty. */
  public boolean wantsGuidance(long nowMicros) {
    return nowMicros >= guidance.validUntilMicros()
        && !cache.picture.hasRoomFor(cache.picture.capacity() / 2);
  }

  /** How many titles to ask for. */
  public int depth() {
    return Guidance.depthFor(titlesHeld());
  }

  public void follow(Guidance fresh) {
    guidance = fresh;
    gate.follow(fresh, titlesHeld());
  }

  /** Takes the start of a view. */
  public void observeView(long title) {
    double sinceLast = activity.addView(title, cache.picture.count());
    if (state != State.WAITING) {
      gate.viewed(title, sinceLast);
    }
  }

  /** Takes a line of the log: a hit, or a miss that the edge stored or passed by. */
  public void observe(EdgeRequest request, boolean hit, boolean stored) {
    Activity.Stream stream = activity.add(request, cache.picture.count());
    cache.observe(request, stream, hit, stored, activity.turnovers);
    if (shadows.samples(request.object())) {
      outcomes.requested(request.object(), activity.turnovers);
      boolean passes = state == State.WAITING || gate.admits(request.title());
      activity.turnovers += shadows.serve(request, stream, passes, activity.turnovers);
    }
  }

  /** Acts on all that has been observed. Call it about once a second. */
  public void step(long nowMicros, EdgeControl edge) {
    boolean gated = state == State.GATING;
    state = guidance.isStale(nowMicros) ? State.WAITING : best();
    cache.spend(gate.publish(edge, state == State.GATING, gated));
    if (state == State.WAITING) {
      return;
    }
    shadows.of(Shadows.Kind.TOUCHED).step(this::worthAndFollow, object -> {});
    shadows.of(Shadows.Kind.GATED).step(this::worth, object -> {});
    if (state != State.STANDING_DOWN) {
      cache.step(this::worth, edge::touch);
    }
  }

  private State best() {
    double plain = shadows.missed(Shadows.Kind.PLAIN);
    double touched = shadows.missed(Shadows.Kind.TOUCHED);
    double gated = shadows.missed(Shadows.Kind.GATED);
    if (gated < (1 - GATE_LEAD) * (sparesDisk ? plain : Math.min(plain, touched))) {
      return State.GATING;
    }
    return touched < (1 - TOUCH_LEAD) * plain ? State.TOUCHING : State.STANDING_DOWN;
  }

  private double worth(LruPicture picture, int slot) {
    return model.logOdds(ReuseFeatures.of(picture, slot, activity, guidance));
  }

  private double worthAndFollow(LruPicture picture, int slot) {
    double[] features = ReuseFeatures.of(picture, slot, activity, guidance);
    outcomes.offer(picture.key(slot), features, activity.turnovers);
    return model.logOdds(features);
  }

  /** A gated cache holds fewer titles, which must not narrow the gate in turn. */
  private int titlesHeld() {
    return Math.max(cache.picture.titles(), shadows.of(Shadows.Kind.PLAIN).picture.titles());
  }
}
