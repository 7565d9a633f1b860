package io.marquee.forecast;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How one scope's rankings did in a period.
 *
 * @param byEstimator with the ranking by views in hindsight, as {@link Scoreboard#BEST}
 * @param mostBytes the ranking by bytes in hindsight
 */
record PeriodResult(Traffic total, Map<String, Earnings> byEstimator, Earnings mostBytes) {
  void write(Output out) {
    out.putDouble(total.views());
    out.putDouble(total.bytes());
    out.putCount(byEstimator.size());
    byEstimator.forEach(
        (name, earnings) -> {
          out.putText(name);
          earnings.write(out);
        });
    mostBytes.write(out);
  }

  static PeriodResult read(Input in) {
    Traffic total = new Traffic(in.getDouble(), in.getDouble());
    Map<String, Earnings> byEstimator = new LinkedHashMap<>();
    for (int left = in.getSize(); left > 0; left--) {
      byEstimator.put(in.getText(), Earnings.read(in));
    }
    return new PeriodResult(total, byEstimator, Earnings.read(in));
  }
}
