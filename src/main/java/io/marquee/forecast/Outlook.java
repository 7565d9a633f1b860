package io.marquee.forecast;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Moment;
import io.marquee.estimate.Order;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Row;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * The forecasts for one window, while no event arrives and nothing is learnt. It remembers the
 * fleet's, which every node's are built on.
 */
final class Outlook {
  private static final int SPARE_CANDIDATES = 16;

  private final Sources sources;
  private final Demand demand;
  private final List<Order> shortlists;
  private final Model model;
  private final long at;
  private final long horizon;
  private final Int2ObjectMap<Guesser> guessers = new Int2ObjectOpenHashMap<>(2);
  private final Int2DoubleMap volumes = new Int2DoubleOpenHashMap(2);
  private final Int2DoubleOpenHashMap fleetShares = new Int2DoubleOpenHashMap(2);
  private final Int2ObjectMap<List<Ranked>> fleetTops = new Int2ObjectOpenHashMap<>(2);

  Outlook(Sources sources, List<Order> shortlists, Model model, long at, long horizon) {
    this.sources = sources;
    this.demand = sources.demand();
    this.shortlists = shortlists;
    this.model = model;
    this.at = at;
    this.horizon = horizon;
  }

  boolean isFor(long otherAt, long otherHorizon) {
    return at == otherAt && horizon == otherHorizon;
  }

  /** The best {@code c}, keyed by expected requests. */
  List<Ranked> top(int scope, int c) {
    int[] videos = distinct(candidates(scope, c + c / 5 + SPARE_CANDIDATES));
    double[] shares = shares(scope, videos);
    double volume = volume(scope);
    double[] keys = new double[videos.length];
    Arrays.setAll(keys, i -> volume * shares[i]);
    // Most candidates lose, and it is cheaper to find the bar than to sort them all.
    double bar = c > 0 && c < keys.length ? Quickselect.largest(keys.clone(), c) : 0;
    List<Ranked> ranked = new ArrayList<>(Math.min(c, keys.length));
    for (int i = 0; i < keys.length; i++) {
      if (keys[i] >= bar) {
        ranked.add(new Ranked(videos[i], keys[i], fleetRow(videos[i]).lastTime()));
      }
    }
    ranked.sort(demand.videos()::bestFirst);
    return ranked.subList(0, Math.min(c, ranked.size()));
  }

  /**
   * Lists of the videos worth forecasting. A forecast is a blend of a few counts, so a video can
   * lead only if it is near the top by one of them, here or across the fleet.
   */
  List<List<Ranked>> candidates(int scope, int depth) {
    Moment moment = demand.at(at);
    List<List<Ranked>> lists = new ArrayList<>();
    if (sources.pools(scope)) {
      lists.add(fleetTops.computeIfAbsent(depth, c -> top(Demand.FLEET, c)));
    }
    shortlists.forEach(order -> lists.add(demand.top(scope, order, depth, moment)));
    return lists;
  }

  /** Whether the scope has anything to go on for a video. */
  boolean knows(int scope, int video) {
    return demand.row(sources.pools(scope) ? Demand.FLEET : scope, video) != null;
  }

  double expected(int scope, int video) {
    return volume(scope) * share(scope, video);
  }

  /** The evidence for some videos, by their index. */
  IntFunction<Evidence> evidence(int scope, int[] videos) {
    Guesser guesser = guesser(scope);
    if (!sources.pools(scope)) {
      return i -> guesser.own(Objects.requireNonNull(demand.row(scope, videos[i])));
    }
    Guesser fleet = guesser(Demand.FLEET);
    double[] ofFleet = fleetShares(videos);
    return i ->
        guesser.pooled(demand.row(scope, videos[i]), fleet, fleetRow(videos[i]), ofFleet[i]);
  }

  private Evidence evidence(int scope, int video) {
    if (!sources.pools(scope)) {
      return guesser(scope).own(Objects.requireNonNull(demand.row(scope, video)));
    }
    double fleetShare = share(Demand.FLEET, video);
    return guesser(scope)
        .pooled(demand.row(scope, video), guesser(Demand.FLEET), fleetRow(video), fleetShare);
  }

  double volume(int scope) {
    return volumes.computeIfAbsent(
        scope, each -> sources.volume().expected(demand.total(each), clock(), at, horizon));
  }

  private double share(int scope, int video) {
    if (scope == Demand.FLEET) {
      return fleetShares.computeIfAbsent(video, each -> model.own().predict(evidence(scope, each)));
    }
    if (!sources.pools(scope)) {
      return model.own().predict(evidence(scope, video));
    }
    return sources.parts().taste()
        ? model.pooled().predict(evidence(scope, video))
        : share(Demand.FLEET, video);
  }

  /** What {@link #share} gives for each video, worked out together. */
  private double[] shares(int scope, int[] videos) {
    if (scope == Demand.FLEET || (sources.pools(scope) && !sources.parts().taste())) {
      return fleetShares(videos);
    }
    Mixture mixture = sources.pools(scope) ? model.pooled() : model.own();
    return mixture.predict(videos.length, evidence(scope, videos));
  }

  private double[] fleetShares(int[] videos) {
    int[] unknown =
        Arrays.stream(videos).filter(video -> !fleetShares.containsKey(video)).toArray();
    double[] found = model.own().predict(unknown.length, evidence(Demand.FLEET, unknown));
    fleetShares.ensureCapacity(fleetShares.size() + unknown.length);
    for (int i = 0; i < unknown.length; i++) {
      fleetShares.put(unknown[i], found[i]);
    }
    double[] shares = new double[videos.length];
    Arrays.setAll(shares, i -> fleetShares.get(videos[i]));
    return shares;
  }

  /** In the order of their numbers, which is roughly that of their rows in memory. */
  private static int[] distinct(List<List<Ranked>> lists) {
    BitSet videos = new BitSet();
    for (List<Ranked> list : lists) {
      list.forEach(candidate -> videos.set(candidate.video()));
    }
    return videos.stream().toArray();
  }

  private Guesser guesser(int scope) {
    return guessers.computeIfAbsent(scope, each -> new Guesser(sources, each, at, horizon));
  }

  private Row fleetRow(int video) {
    return Objects.requireNonNull(demand.row(Demand.FLEET, video));
  }

  private long clock() {
    return demand.total(Demand.FLEET).lastTime();
  }
}
