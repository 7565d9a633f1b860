package io.marquee.simulate.replication;

import com.fasterxml.jackson.annotation.JsonIgnore;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A receiver operating characteristic, thinned for drawing, and the exact area under it. */
record Roc(double[] falsePositiveRates, double[] truePositiveRates, @JsonIgnore double area) {
  private static final double DRAWING_STEP = 0.005;

  /** From the scores of each class, where higher means positive. With a class empty, it is NaN. */
  static Roc of(double[] positiveScores, double[] negativeScores) {
    double[] positives = Arrays.stream(positiveScores).map(score -> -score).sorted().toArray();
    double[] negatives = Arrays.stream(negativeScores).map(score -> -score).sorted().toArray();
    double[] cuts =
        DoubleStream.concat(Arrays.stream(positives), Arrays.stream(negatives)).sorted().toArray();
    DoubleArrayList x = DoubleArrayList.of(0);
    DoubleArrayList y = DoubleArrayList.of(0);
    int hits = 0;
    int alarms = 0;
    double pairsInOrder = 0;
    for (double cut : cuts) {
      int newHits = countUpTo(positives, hits, cut);
      int newAlarms = countUpTo(negatives, alarms, cut);
      pairsInOrder += (newAlarms - alarms) * ((double) hits + newHits) / 2;
      hits = newHits;
      alarms = newAlarms;
      double falseRate = (double) alarms / negatives.length;
      double trueRate = (double) hits / positives.length;
      if (falseRate - x.topDouble() + trueRate - y.topDouble() >= DRAWING_STEP) {
        x.add(falseRate);
        y.add(trueRate);
      }
    }
    x.add(1);
    y.add(1);
    double area = pairsInOrder / positives.length / negatives.length;
    return new Roc(x.toDoubleArray(), y.toDoubleArray(), area);
  }

  private static int countUpTo(double[] sorted, int from, double cut) {
    int count = from;
    while (count < sorted.length && sorted[count] <= cut) {
      count++;
    }
    return count;
  }
}
