package io.marquee.simulate.workload;

/**
 * How a video gathers its views with age: Eq. 1 of Avramova et al. Ages are in days.
 *
 * <p>It is written with {@code log1p} and {@code expm1} because α can exceed a million.
 *
 * @param rho the views in its whole life, per user
 * @param tau the age by which it has half of them
 * @param alpha the shape: near 1 a power-law tail, above 10 nearly exponential
 */
public record ViewCurve(double rho, double tau, double alpha) {
  private static final double LN_2 = Math.log(2);

  /** The share of its views that it has by an age. */
  public double shareBy(double age) {
    return -Math.expm1(logRemaining(age));
  }

  /** The inverse of {@link #shareBy}. */
  public double ageAt(double share) {
    return Math.expm1(-Math.log1p(-share) / alpha) / speed();
  }

  /** Views per user from one age to a later one. */
  double viewsBetween(double from, double to) {
    double logBefore = logRemaining(from);
    return rho * Math.exp(logBefore) * -Math.expm1(logRemaining(to) - logBefore);
  }

  private double logRemaining(double age) {
    return age <= 0 ? 0 : -alpha * Math.log1p(speed() * age);
  }

  private double speed() {
    return Math.expm1(LN_2 / alpha) / tau;
  }
}
