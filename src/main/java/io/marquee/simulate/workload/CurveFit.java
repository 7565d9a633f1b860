package io.marquee.simulate.workload;

import io.marquee.simulate.trace.DailyCounts.History;

/**
 * Eq. 1 fitted by least squares to one video's cumulative views, as in the paper.
 *
 * <p>Age counts from the video's first row. If it is older than that, little is lost: what remains
 * of such a curve after any age is again such a curve. A day without a row counts as not observed,
 * in the data and in the model alike.
 *
 * @param curve with ρ in views, not per user
 * @param r2 the share of the cumulative views' variance that the curve explains
 */
record CurveFit(ViewCurve curve, double r2) {
  private static final double[] LOG_TAU = {Math.log(0.1), Math.log(3_650)};
  private static final double[] LOG_ALPHA = {Math.log(0.1), Math.log(1e6)};
  private static final double[] FIRST_TAUS = {0.5, 2, 8, 30, 120, 1_000};
  private static final double[] FIRST_ALPHAS = {0.3, 1, 4, 1e6};
  private static final double FINEST_STEP = 1e-3;
  private static final int MAX_MOVES = 400;

  /** A search over τ and α on log scales. For any such pair the best ρ has a closed form. */
  static CurveFit of(History history) {
    CurveFit best = at(history, 0, 0);
    for (double tau : FIRST_TAUS) {
      for (double alpha : FIRST_ALPHAS) {
        best = best.or(at(history, Math.log(tau), Math.log(alpha)));
      }
    }
    double step = 1;
    for (int move = 0; move < MAX_MOVES && step > FINEST_STEP; move++) {
      CurveFit next = best.bestNeighbour(history, step);
      step = next.r2 > best.r2 ? step : step / 2;
      best = next;
    }
    return best;
  }

  private CurveFit bestNeighbour(History history, double step) {
    CurveFit best = this;
    for (int tau = -1; tau <= 1; tau++) {
      for (int alpha = -1; alpha <= 1; alpha++) {
        if (tau != 0 || alpha != 0) {
          double logTau = Math.log(curve.tau()) + tau * step;
          best = best.or(at(history, logTau, Math.log(curve.alpha()) + alpha * step));
        }
      }
    }
    return best;
  }

  private CurveFit or(CurveFit rival) {
    return rival.r2 > r2 ? rival : this;
  }

  private static CurveFit at(History history, double logTau, double logAlpha) {
    ViewCurve shape = new ViewCurve(1, within(logTau, LOG_TAU), within(logAlpha, LOG_ALPHA));
    int days = history.days().length;
    double seen = 0;
    double modelled = 0;
    double sumSeen = 0;
    double sumSeenSquared = 0;
    double sumProduct = 0;
    double sumModelledSquared = 0;
    for (int i = 0; i < days; i++) {
      double age = (double) (history.days()[i] - history.days()[0]);
      seen += (double) history.counts()[i];
      modelled += shape.viewsBetween(age, age + 1);
      sumSeen += seen;
      sumSeenSquared += seen * seen;
      sumProduct += seen * modelled;
      sumModelledSquared += modelled * modelled;
    }
    double rho = sumProduct / sumModelledSquared;
    double residual = Math.max(0, sumSeenSquared - rho * sumProduct);
    double variation = sumSeenSquared - sumSeen * sumSeen / days;
    return new CurveFit(new ViewCurve(rho, shape.tau(), shape.alpha()), 1 - residual / variation);
  }

  private static double within(double log, double[] bounds) {
    return Math.exp(Math.max(bounds[0], Math.min(bounds[1], log)));
  }
}
