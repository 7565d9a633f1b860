package io.marquee.estimate;

/** An order whose keys can be shown to an operator as scores. */
public interface Estimator extends Order {
  Scale scale();

  /** The score that a key stands for, monotonic in the key; NaN if the video has none. */
  default double score(double key, Moment moment) {
    return key;
  }
}
