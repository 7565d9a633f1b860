package io.marquee.forecast;

import io.marquee.estimate.Demand;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** One estimator of an engine, which can rank the live demand or any capture of it. */
interface RankerSource {
  /** It follows the engine as that changes. */
  Ranker live();

  /** Makes rankers, each for one thread, of demand that is captured now. */
  Function<Demand, Ranker> asOfNow();

  static Map<String, Function<Demand, Ranker>> asOfNow(Map<String, RankerSource> sources) {
    Map<String, Function<Demand, Ranker>> makers = new LinkedHashMap<>();
    sources.forEach((spec, source) -> makers.put(spec, source.asOfNow()));
    return makers;
  }
}
