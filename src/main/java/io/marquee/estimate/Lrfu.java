package io.marquee.estimate;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The sum over requests of 2^(-age / half-life).
 *
 * <p>A row holds that sum as of its own last request, so it lies between 1 and the request count
 * and cannot overflow. The key is the sum's logarithm carried to a common time: idle videos need no
 * update, and stay in order long after their scores would have underflowed to zero.
 */
public final class Lrfu implements Estimator, Tracker {
  private static final double LN_2 = Math.log(2);

  /** Keys are rounded, so that the same requests tie whatever order they were summed in. */
  private static final double KEY_STEPS = 0x1p36;

  private static final MathContext SCORE_DIGITS = new MathContext(10);

  private final double halfLife;
  private final double rate;
  private final int sumColumn;

  public Lrfu(Layout layout, long halfLife) {
    this.halfLife = (double) halfLife;
    this.rate = LN_2 / this.halfLife;
    this.sumColumn = layout.reserveWords(1);
  }

  @Override
  public void observe(Row row, long time, long count) {
    double sum = row.getDouble(sumColumn);
    long gap = time - row.lastTime();
    double decay = Decay.after(rate * Math.abs((double) gap));
    row.setDouble(sumColumn, gap >= 0 ? sum * decay + (double) count : sum + count * decay);
  }

  @Override
  public long setting() {
    return (long) halfLife;
  }

  /**
   * Under steady demand, what the earlier requests add to the last one grows with the half-life.
   */
  @Override
  public void convert(Row row, long oldHalfLife) {
    double earlier = (row.getDouble(sumColumn) - 1) * halfLife / (double) oldHalfLife;
    row.setDouble(sumColumn, Math.min((double) row.requests(), 1 + earlier));
  }

  @Override
  public double key(Row row, Moment moment) {
    double key = Math.log(row.getDouble(sumColumn)) / LN_2 + halfLivesTo(row.lastTime(), moment);
    return Math.rint(key * KEY_STEPS) / KEY_STEPS;
  }

  @Override
  public long epoch(Moment moment) {
    return moment.earliest();
  }

  @Override
  public double score(double key, Moment moment) {
    double score = Math.pow(2, key - halfLivesTo(moment.now(), moment));
    return new BigDecimal(score, SCORE_DIGITS).doubleValue();
  }

  @Override
  public Scale scale() {
    return Scale.DECAYED_REQUESTS;
  }

  private double halfLivesTo(long time, Moment moment) {
    return (double) (time - moment.earliest()) / halfLife;
  }
}
