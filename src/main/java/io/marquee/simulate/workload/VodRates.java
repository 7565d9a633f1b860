package io.marquee.simulate.workload;

import io.marquee.event.Micros;
import io.marquee.simulate.trace.TrueRates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Each video's expected requests in each half hour. Its daily total follows Zipf's law, and is
 * shared over the day by the curve of its class: morning, afternoon or evening, drawn at random.
 *
 * <p>The paper does not give the curves. Ours are a floor plus one smooth bump. New videos are held
 * at their rank in every half hour, as the paper assumes, and take their requests from the others.
 */
final class VodRates implements TrueRates {
  static final int SLOTS_PER_DAY = 48;
  static final long SLOT = Micros.DAY / SLOTS_PER_DAY;

  private static final double[] PEAK_HOURS = {8, 13, 20.5};
  private static final double FLOOR = 0.15;

  /** The bump is exp(κ(cos θ - 1)); at κ = 3 it is above half its height for about five hours. */
  private static final double SHARPNESS = 3;

  private static final int[] NEW_RANKS = {2, 20, 200};

  private final int videos;
  private final int newAt;
  private final long endOfRun;
  private final List<Newcomer> newcomers = new ArrayList<>();
  private final double[][] before = new double[SLOTS_PER_DAY][];
  private final double[][] after = new double[SLOTS_PER_DAY][];

  VodRates(VodWorkload vod, UniformRandomProvider random) {
    videos = vod.videos();
    newAt = vod.newAt();
    endOfRun = SyntheticTraffic.START + vod.days() * Micros.DAY;
    for (int rank : NEW_RANKS) {
      if (newAt >= 0 && newAt < vod.days() * SLOTS_PER_DAY && rank <= videos) {
        newcomers.add(
            new Newcomer(videos + newcomers.size(), rank, SyntheticTraffic.START + newAt * SLOT));
      }
    }
    double[] daily = new double[videos];
    Arrays.setAll(daily, video -> StrictMath.pow(video + 1, -vod.alpha()));
    scale(daily, (double) vod.requests());
    double[][] curves =
        Arrays.stream(PEAK_HOURS).mapToObj(VodRates::curve).toArray(double[][]::new);
    int[] classes = random.ints(videos, 0, curves.length).toArray();
    for (int slot = 0; slot < SLOTS_PER_DAY; slot++) {
      before[slot] = new double[videoCount()];
      for (int video = 0; video < videos; video++) {
        before[slot][video] = daily[video] * curves[classes[video]][slot];
      }
      after[slot] = withNewcomers(before[slot]);
    }
  }

  int videoCount() {
    return videos + newcomers.size();
  }

  /** {@code v1} has the most requests in a day. */
  String id(int video) {
    return video < videos ? "v" + (video + 1) : "new-" + newcomers.get(video - videos).rank();
  }

  /** The expected requests for each video in a half hour, counted from the start. */
  double[] inSlot(long slot) {
    return (slot < newAt ? before : after)[(int) (slot % SLOTS_PER_DAY)];
  }

  /** Half hours with the same number have the same rates. */
  int patternOf(long slot) {
    return (int) (slot % SLOTS_PER_DAY) + (slot < newAt ? 0 : SLOTS_PER_DAY);
  }

  @Override
  public double expected(int video, long from, long to) {
    double expected = 0;
    long at = Math.max(from, SyntheticTraffic.START);
    long last = Math.min(to, endOfRun);
    while (at < last) {
      long end = Math.min(last, at - at % SLOT + SLOT);
      expected += inSlot(epoch(at))[video] * (double) (end - at) / SLOT;
      at = end;
    }
    return expected;
  }

  @Override
  public long introduced(int video) {
    return video < videos ? SyntheticTraffic.START : newcomers.get(video - videos).since();
  }

  @Override
  public long epoch(long time) {
    return (time - SyntheticTraffic.START) / SLOT;
  }

  @Override
  public List<Newcomer> newcomers() {
    return newcomers;
  }

  private double[] withNewcomers(double[] rates) {
    double[] rising = Arrays.stream(rates, 0, videos).sorted().toArray();
    double[] joined = rates.clone();
    for (int earlier = 0; earlier < newcomers.size(); earlier++) {
      Newcomer newcomer = newcomers.get(earlier);
      int justAbove = videos - (newcomer.rank() - 1 - earlier);
      joined[newcomer.video()] = Math.sqrt(rising[justAbove] * rising[justAbove - 1]);
    }
    scale(joined, Arrays.stream(rates).sum());
    return joined;
  }

  private static double[] curve(double peakHour) {
    double[] curve = new double[SLOTS_PER_DAY];
    for (int slot = 0; slot < SLOTS_PER_DAY; slot++) {
      double angle = 2 * Math.PI * ((slot + 0.5) / SLOTS_PER_DAY - peakHour / 24);
      curve[slot] = FLOOR + StrictMath.exp(SHARPNESS * (StrictMath.cos(angle) - 1));
    }
    scale(curve, 1);
    return curve;
  }

  private static void scale(double[] values, double total) {
    double factor = total / Arrays.stream(values).sum();
    Arrays.setAll(values, i -> values[i] * factor);
  }
}
