package io.marquee.forecast.auto;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Moment;
import io.marquee.estimate.Quickselect;
import io.marquee.estimate.Ranked;
import io.marquee.estimate.Row;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The forecasts for one window of time, from demand that does not change meanwhile. It remembers
 * the fleet's, which every node's are built on. For one thread.
 *
 * <p>A ranking forecasts only its candidates, a fifth more than are asked for from each shortlist,
 * so its cost does not grow with the catalogue.
 */
public final class WindowForecast {
  private static final int SPARE_CANDIDATES = 16;

  /** For training, every candidate is taken down to this rank, and ever fewer of those beyond. */
  private static final int DENSE_RANKS = 128;

  private final ModelInputs inputs;
  private final Demand demand;
  private final HorizonModel model;
  private final long at;
  private final long horizon;
  private final Int2ObjectMap<FeatureExtractor> extractors = new Int2ObjectOpenHashMap<>(2);
  private final Int2DoubleMap volumes = new Int2DoubleOpenHashMap(2);
  private final Int2DoubleOpenHashMap fleetShares = new Int2DoubleOpenHashMap(2);
  private final Int2ObjectMap<List<Ranked>> fleetTops = new Int2ObjectOpenHashMap<>(2);

  WindowForecast(ModelInputs inputs, HorizonModel model, long at, long horizon) {
    this.inputs = inputs;
    this.demand = inputs.demand();
    this.model = model;
    this.at = at;
    this.horizon = horizon;
  }

  public long atMicros() {
    return at;
  }

  public boolean isFor(long otherAt, long otherHorizon) {
    return at == otherAt && horizon == otherHorizon;
  }

  /** The best {@code c}, keyed by expected requests. */
  public List<Ranked> top(int scope, int c) {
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

  /** What is known of a scope's candidates, to learn from once the window has passed. */
  ScopeExamples examples(int scope, int depth) {
    IntSet videos = new IntLinkedOpenHashSet();
    for (List<Ranked> list : candidates(scope, inputs.shareOf(depth))) {
      for (int rank = 0; rank < list.size(); rank += 1 + rank / inputs.shareOf(DENSE_RANKS)) {
        videos.add(list.get(rank).video());
      }
    }
    int[] taken = videos.toIntArray();
    List<Features> known =
        IntStream.range(0, taken.length).mapToObj(features(scope, taken)).toList();
    double[] shares = mixtureFor(scope).predict(taken.length, known::get);
    List<ScopeExamples.Example> examples = new ArrayList<>();
    for (int i = 0; i < taken.length; i++) {
      examples.add(new ScopeExamples.Example(taken[i], known.get(i), volume(scope) * shares[i], 0));
    }
    return new ScopeExamples(scope, inputs.pools(scope), 0, examples);
  }

  /**
   * Lists of the videos worth forecasting. A forecast is a blend of a few counts, so a video can
   * lead only if it is near the top by one of them, here or across the fleet.
   */
  private List<List<Ranked>> candidates(int scope, int depth) {
    Moment moment = demand.at(at);
    List<List<Ranked>> lists = new ArrayList<>();
    if (inputs.pools(scope)) {
      lists.add(fleetTops.computeIfAbsent(depth, c -> top(Demand.FLEET, c)));
    }
    lists.addAll(demand.tops(scope, inputs.shortlists(), depth, moment));
    return lists;
  }

  /** Whether the scope has anything to go on for a video. */
  public boolean knows(int scope, int video) {
    return demand.row(inputs.pools(scope) ? Demand.FLEET : scope, video) != null;
  }

  public double expected(int scope, int video) {
    return volume(scope) * share(scope, video);
  }

  /** The features for some videos, by their index. */
  private IntFunction<Features> features(int scope, int[] videos) {
    FeatureExtractor extractor = extractor(scope);
    if (!inputs.pools(scope)) {
      return i -> extractor.own(Objects.requireNonNull(demand.row(scope, videos[i])));
    }
    FeatureExtractor fleet = extractor(Demand.FLEET);
    double[] ofFleet = fleetShares(videos);
    return i ->
        extractor.pooled(demand.row(scope, videos[i]), fleet, fleetRow(videos[i]), ofFleet[i]);
  }

  private Features features(int scope, int video) {
    if (!inputs.pools(scope)) {
      return extractor(scope).own(Objects.requireNonNull(demand.row(scope, video)));
    }
    double fleetShare = share(Demand.FLEET, video);
    return extractor(scope)
        .pooled(demand.row(scope, video), extractor(Demand.FLEET), fleetRow(video), fleetShare);
  }

  public double volume(int scope) {
    return volumes.computeIfAbsent(
        scope, each -> inputs.volume().expected(demand.total(each), clock(), at, horizon));
  }

  private double share(int scope, int video) {
    if (scope == Demand.FLEET) {
      return fleetShares.computeIfAbsent(
          video, each -> model.own().new Pass().predict(features(scope, each)));
    }
    if (!inputs.pools(scope)) {
      return model.own().new Pass().predict(features(scope, video));
    }
    return inputs.parts().taste()
        ? model.pooled().new Pass().predict(features(scope, video))
        : share(Demand.FLEET, video);
  }

  /** What {@link #share} gives for each video, worked out together. */
  private double[] shares(int scope, int[] videos) {
    if (scope == Demand.FLEET || (inputs.pools(scope) && !inputs.parts().taste())) {
      return fleetShares(videos);
    }
    return mixtureFor(scope).predict(videos.length, features(scope, videos));
  }

  private Mixture mixtureFor(int scope) {
    return inputs.pools(scope) ? model.pooled() : model.own();
  }

  private double[] fleetShares(int[] videos) {
    int[] unknown =
        Arrays.stream(videos).filter(video -> !fleetShares.containsKey(video)).toArray();
    double[] found = model.own().predict(unknown.length, features(Demand.FLEET, unknown));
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

  private FeatureExtractor extractor(int scope) {
    return extractors.computeIfAbsent(
        scope, each -> new FeatureExtractor(inputs, each, at, horizon));
  }

  private Row fleetRow(int video) {
    return Objects.requireNonNull(demand.row(Demand.FLEET, video));
  }

  private long clock() {
    return demand.total(Demand.FLEET).lastTime();
  }
}
