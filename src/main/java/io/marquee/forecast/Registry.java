package io.marquee.forecast;

import io.marquee.estimate.Estimator;
import io.marquee.estimate.Ewma;
import io.marquee.estimate.Layout;
import io.marquee.estimate.Lfu;
import io.marquee.estimate.Lrfu;
import io.marquee.estimate.Lru;
import io.marquee.estimate.Mipd;
import io.marquee.event.Micros;
import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** Builds estimators from their specs, into one layout. A new estimator is one line here. */
final class Registry {
  private static final int DEFAULT_DES_WINDOW = 7;
  private static final Map<String, BiFunction<Registry, Spec, Estimator>> BY_NAME =
      new LinkedHashMap<>();

  static {
    BY_NAME.put("mipd", Registry::mipd);
    BY_NAME.put("lrfu", Registry::lrfu);
    BY_NAME.put("ewma", Registry::ewma);
    BY_NAME.put("lfu", (registry, spec) -> new Lfu());
    BY_NAME.put("lru", (registry, spec) -> new Lru());
    BY_NAME.put("basic", (registry, spec) -> Expert.basic(registry.counts(DEFAULT_DES_WINDOW)));
    BY_NAME.put("des", Registry::des);
  }

  private final Layout layout;
  private final Tuning tuning;
  private final TreeMap<Integer, PeriodCounts> countsByLength = new TreeMap<>();

  Registry(Layout layout, Tuning tuning) {
    this.layout = layout;
    this.tuning = tuning;
  }

  static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  Estimator create(Spec spec) {
    BiFunction<Registry, Spec, Estimator> factory = BY_NAME.get(spec.name());
    if (factory == null) {
      throw BadInputException.unknown("estimator", spec.name(), Popularity.ESTIMATORS);
    }
    Estimator estimator = factory.apply(this, spec);
    spec.rejectUnread();
    return estimator;
  }

  /** Counts for at least so many periods, shared by everything that needs no more. */
  PeriodCounts counts(int periods) {
    Map.Entry<Integer, PeriodCounts> longEnough = countsByLength.ceilingEntry(periods);
    if (longEnough != null) {
      return longEnough.getValue();
    }
    PeriodCounts counts = new PeriodCounts(layout, Micros.of(tuning.period()), periods);
    countsByLength.put(periods, counts);
    return layout.track(counts);
  }

  private Estimator mipd(Spec spec) {
    int k = (int) spec.whole("k", tuning.mipdK(), 1, Mipd.MAX_K);
    String padding = spec.choice("padding", "floor", "oldest").toUpperCase(Locale.ROOT);
    return layout.track(new Mipd(layout, k, Mipd.Padding.valueOf(padding)));
  }

  private Estimator lrfu(Spec spec) {
    long halfLife = Micros.of(spec.duration("half-life", tuning.lrfuHalfLife()));
    return layout.track(new Lrfu(layout, halfLife));
  }

  private Estimator ewma(Spec spec) {
    double weight = spec.decimal("p", tuning.ewmaP(), Tuning.LEAST_EWMA_P, 1);
    return layout.track(new Ewma(layout, weight, spec.isOn("aging")));
  }

  private Estimator des(Spec spec) {
    double alpha = spec.decimal("alpha", 0.99, 0.01, 0.9999);
    int window = (int) spec.whole("window", DEFAULT_DES_WINDOW, 2, 100);
    return Expert.des(counts(window), alpha, window);
  }
}
