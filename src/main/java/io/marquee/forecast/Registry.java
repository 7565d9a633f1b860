package io.marquee.forecast;

import io.marquee.estimate.Demand;
import io.marquee.estimate.Estimator;
import io.marquee.estimate.Ewma;
import io.marquee.estimate.Expert;
import io.marquee.estimate.Layout;
import io.marquee.estimate.Lfu;
import io.marquee.estimate.Lrfu;
import io.marquee.estimate.Lru;
import io.marquee.estimate.Mipd;
import io.marquee.estimate.NodeBound;
import io.marquee.estimate.PeriodCounts;
import io.marquee.event.Micros;
import io.marquee.forecast.auto.AutoModel;
import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * Builds the estimators of one engine from their specs. Each first reserves its columns, and is
 * finished once the rows exist. A new estimator is one line here.
 */
final class Registry {
  /** Finishes an estimator whose columns have been reserved. */
  interface Builder {
    RankerSource build(Demand demand, PeriodWork work);
  }

  private static final int DEFAULT_DES_WINDOW = 7;
  private static final Map<String, BiFunction<Registry, Spec, Builder>> BY_NAME =
      new LinkedHashMap<>();

  static {
    BY_NAME.put("auto", Registry::auto);
    exact("mipd", Registry::mipd);
    exact("lrfu", Registry::lrfu);
    exact("ewma", Registry::ewma);
    exact("lfu", (registry, spec) -> new Lfu());
    exact("lru", (registry, spec) -> new Lru());
    exact("basic", (registry, spec) -> Expert.basic(registry.counts(PeriodClock.PERIODS_HELD)));
    exact("des", Registry::des);
  }

  private final Layout layout = new Layout();
  private final Layout totals = new Layout();
  private final Tuning tuning;
  private final Portion portion;
  private final long period;
  private final TreeMap<Integer, PeriodCounts> countsByLength = new TreeMap<>();
  private NodeBound nodeBound = NodeBound.NONE;

  Registry(Tuning tuning, Portion portion) {
    this.portion = portion;
    this.tuning = tuning;
    this.period = Micros.of(tuning.period());
  }

  private static void exact(String name, BiFunction<Registry, Spec, Estimator> factory) {
    BY_NAME.put(
        name,
        (registry, spec) -> {
          Estimator estimator = factory.apply(registry, spec);
          return (demand, work) -> new ExactRanker(demand, estimator);
        });
  }

  static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  Builder reserve(Spec spec) {
    var factory = BY_NAME.get(spec.name());
    if (factory == null) {
      throw BadInputException.unknown("estimator", spec.name(), names());
    }
    Builder builder = factory.apply(this, spec);
    spec.rejectUnread();
    return builder;
  }

  /** The tightest that any spec so far has asked for. */
  NodeBound nodeBound() {
    return nodeBound;
  }

  /** Makes the rows. Nothing can be reserved afterwards. */
  Demand newDemand(int shards) {
    return new Demand(layout, totals, shards);
  }

  /** Counts for at least so many periods, shared by everything that needs no more. */
  PeriodCounts counts(int periods) {
    Map.Entry<Integer, PeriodCounts> longEnough = countsByLength.ceilingEntry(periods);
    if (longEnough != null) {
      return longEnough.getValue();
    }
    PeriodCounts counts = new PeriodCounts(layout, period, periods);
    countsByLength.put(periods, counts);
    return layout.track("periods", counts);
  }

  private Builder auto(Spec spec) {
    AutoModel model =
        new AutoModel(spec, layout, totals, counts(PeriodClock.PERIODS_HELD), portion.parts());
    NodeBound asked = NodeBound.of(spec);
    nodeBound = asked.videos() < nodeBound.videos() ? asked : nodeBound;
    return (demand, work) -> new Learner(model, demand, work);
  }

  private Estimator mipd(Spec spec) {
    int k = (int) spec.whole("k", tuning.mipdK(), 1, Mipd.MAX_K);
    String padding = spec.choice("padding", "floor", "oldest").toUpperCase(Locale.ROOT);
    return layout.track("mipd", new Mipd(layout, k, Mipd.Padding.valueOf(padding)));
  }

  private Estimator lrfu(Spec spec) {
    long halfLife = Micros.of(spec.duration("half-life", tuning.lrfuHalfLife()));
    return layout.track("lrfu", new Lrfu(layout, halfLife));
  }

  private Estimator ewma(Spec spec) {
    double weight = spec.decimal("p", tuning.ewmaP(), Tuning.LEAST_EWMA_P, 1);
    return layout.track("ewma", new Ewma(layout, weight, spec.isOn("aging")));
  }

  private Estimator des(Spec spec) {
    double alpha = spec.decimal("alpha", 0.99, 0.01, 0.9999);
    int window = (int) spec.whole("window", DEFAULT_DES_WINDOW, 2, 100);
    return Expert.des(counts(window), alpha, window);
  }
}
