package io.marquee.guide;

import java.util.Arrays;

/**
 * Three model caches on the edge's own requests: a plain LRU, one that is touched, and one that is
 * touched and gated. They run whatever the edge does, so it can always be told which would do best.
 * For a large cache they are smaller, and see only a sample of the objects.
 *
 * <p>Sampling is by a hash of the object, and halves whenever a shadow passes 50,000 objects, so
 * the three take a few megabytes whatever the cache's size. The span of the comparison and the two
 * standard deviations were chosen by trial, with the project's public traces in view: without the
 * latter, a small cache followed luck.
 */
final class ShadowCaches {
  enum Variant {
    PLAIN,
    TOUCHED,
    GATED
  }

  private static final Variant[] VARIANTS = Variant.values();
  private static final int MAX_OBJECTS = 50_000;

  /** Misses are compared over about this many turnovers, and at least this many misses. */
  private static final double MEMORY_TURNOVERS = 8;

  private static final double MEMORY_MISSES = 2000;

  /** In a small cache, a lead of half a percent is a few misses, and often luck. */
  private static final double STANDARD_DEVIATIONS = 2;

  private final SteeredCache[] caches = new SteeredCache[VARIANTS.length];
  private final double[] missed = new double[caches.length];

  /** Of the difference between each one's recent misses and the plain one's. */
  private final double[] variances = new double[caches.length];

  private long fullCapacity;
  private int halvings;

  ShadowCaches(long capacity) {
    this.fullCapacity = capacity;
    Arrays.setAll(caches, kind -> new SteeredCache(capacity, Integer.MAX_VALUE));
  }

  SteeredCache of(Variant kind) {
    return caches[kind.ordinal()];
  }

  /** The recent misses, in the capacity's unit. */
  double missed(Variant kind) {
    return missed[kind.ordinal()];
  }

  /** Whether one has missed less than the plain one by this share, and by more than chance. */
  boolean beatsPlain(Variant kind, double share) {
    double lead = missed(Variant.PLAIN) - missed(kind);
    double chance = STANDARD_DEVIATIONS * Math.sqrt(variances[kind.ordinal()]);
    return lead > Math.max(share * missed(Variant.PLAIN), chance);
  }

  boolean samples(long object) {
    return LruModel.inSample(object, halvings);
  }

  /** What a sampled request of this size stands for. */
  long scaledUp(long size) {
    return size << halvings;
  }

  boolean holds(Variant kind, long object) {
    return of(kind).picture.holds(object);
  }

  /** Whether one of them would store a miss. */
  boolean stores(Variant kind, boolean passesGate) {
    return kind != Variant.GATED || passesGate || AdmissionGate.isPointless(of(kind).picture);
  }

  /** Serves a request for a sampled object, and returns the turnovers that it adds. */
  double serve(EdgeRequest request, boolean passesGate, double now) {
    LruModel plain = of(Variant.PLAIN).picture;
    boolean plainHit = plain.holds(request.object());
    double turnovers =
        plainHit ? 0 : Math.min(1, (double) request.size() / (double) plain.capacity());
    double kept = keptAfter(turnovers);
    for (Variant kind : VARIANTS) {
      boolean hit = holds(kind, request.object());
      of(kind).observe(request, hit, stores(kind, passesGate), now);
      missed[kind.ordinal()] = kept * missed(kind) + (hit ? 0 : (double) request.size());
      double differed = hit == plainHit ? 0 : (double) request.size();
      variances[kind.ordinal()] = kept * kept * variances[kind.ordinal()] + differed * differed;
    }
    if (Math.max(plain.count(), of(Variant.GATED).picture.count()) > MAX_OBJECTS) {
      halvings++;
      Arrays.stream(caches).forEach(cache -> cache.picture.retain(this::samples));
      resize(fullCapacity);
    }
    return turnovers;
  }

  /** The share of their weight that recent misses keep, so many turnovers later. */
  double keptAfter(double turnovers) {
    return Math.exp(-turnovers / memoryTurnovers());
  }

  /** How much a plain LRU misses in the time over which misses are compared. */
  double usualMissed() {
    return memoryTurnovers() * (double) fullCapacity;
  }

  void resize(long capacity) {
    fullCapacity = capacity;
    for (SteeredCache cache : caches) {
      cache.picture.resize(Math.max(1, capacity >> halvings));
    }
  }

  private double memoryTurnovers() {
    return Math.max(MEMORY_TURNOVERS, MEMORY_MISSES / (1 + of(Variant.PLAIN).picture.count()));
  }
}
