package io.marquee.guide;

import io.marquee.event.Micros;

/** What is known of an object as it nears eviction, as the inputs of a {@link ReuseModel}. */
final class ReuseFeatures {
  /**
   * The weights before anything is learnt, in the order of {@link #of}: the forecasts, tempered a
   * little by recency, the rendition's share and a viewer on the way.
   */
  static final double[] PRIOR = {
    -0.5, 0.5, 0.4, 0, -0.15, 0.1, 0, 0, 0, 0, 0.5, 0, 1, 0, 0, 0, 0, 0
  };

  /** These keep logarithms finite. Below them, one value is as good as another. */
  private static final double FEWEST_VIEWS = 0.003;

  private static final double LEAST_AGE = 0.05;

  /** A viewer who fetched a segment this recently is taken to be still watching. */
  private static final long WATCHING_MICROS = 2 * Micros.MINUTE;

  private ReuseFeatures() {}

  static double[] of(ObjectTable objects, int slot, Activity activity, Guidance guidance) {
    double now = activity.turnovers;
    long id = objects.title(slot);
    double idle = objects.age(slot, now);
    Activity.Stream stream = activity.stream(id, objects.rendition(slot), now - idle);
    Activity.Fading title = activity.title(id, now - idle);
    Activity.Fading rendition = activity.rendition(objects.rendition(slot));
    int soonRank = guidance.soon().rank(id);
    int laterRank = guidance.later().rank(id);
    double views = activity.viewsPerTurnover();
    double soon = Math.log(FEWEST_VIEWS + views * guidance.soon().share(soonRank));
    double later = Math.log(FEWEST_VIEWS + views * guidance.later().share(laterRank));
    double age = Math.log(LEAST_AGE + idle);
    double requests = Math.log(objects.requests(slot));
    int position = objects.position(slot);
    boolean watched = position > 0 && activity.nowMicros - stream.lastMicros < WATCHING_MICROS;
    double ofTitle = title.at(now);
    return new double[] {
      1,
      soon,
      later,
      soonRank == Guidance.Forecast.UNLISTED && laterRank == Guidance.Forecast.UNLISTED ? 1 : 0,
      age,
      requests,
      Math.log(0.2 + ofTitle),
      Math.log(LEAST_AGE + title.age(now)),
      Math.log((0.5 + stream.at(now)) / (0.5 + ofTitle)),
      Math.log(LEAST_AGE + stream.age(now)),
      Math.log((1 + rendition.at(now)) / (1 + activity.plays.at(now))),
      Math.log1p(position) / 2,
      watched && stream.lastPosition < position ? 1 : 0,
      watched && stream.lastPosition >= position ? 1 : 0,
      objects.requests(slot) == 1 ? 1 : 0,
      age * age / 4,
      soon * soon / 8,
      soon * age / 4,
    };
  }
}
