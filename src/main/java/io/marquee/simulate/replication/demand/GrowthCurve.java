package io.marquee.simulate.replication.demand;

import io.marquee.simulate.workload.ViewCurve;

/**
 * How a video's views spread over its life. Ages are in days.
 *
 * @param daily whether to read the curve once a day and spread each day's views evenly. The paper's
 *     curves are daily counts, and so is the data that the catch-up curve was fitted to.
 */
record GrowthCurve(ViewCurve curve, boolean daily) {

  /** The share of its views that it has by an age. */
  double shareBy(double age) {
    if (!daily) {
      return curve.shareBy(age);
    }
    double day = Math.floor(age);
    return curve.shareBy(day) + (age - day) * shareOn(day);
  }

  /** The inverse of {@link #shareBy}. */
  double ageAt(double share) {
    double age = curve.ageAt(share);
    if (!daily) {
      return age;
    }
    double day = Math.floor(age);
    return day + Math.max(0, share - curve.shareBy(day)) / shareOn(day);
  }

  private double shareOn(double day) {
    return curve.shareBy(day + 1) - curve.shareBy(day);
  }
}
