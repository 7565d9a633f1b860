package io.marquee.place.replication;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Gives every feature the same spread, so that none drowns the others in a kernel. */
final class FeatureScale {
  private record Column(double least, double most, double mean, double deviation) {}

  private final List<Column> columns;

  FeatureScale(List<Example> examples) {
    this.columns =
        IntStream.range(0, Measurements.FEATURES.size())
            .mapToObj(index -> column(examples, index))
            .toList();
  }

  /** A value beyond any in training counts as the nearest seen: far out, an RBF model is blind. */
  double[] apply(double[] features) {
    double[] scaled = new double[features.length];
    for (int i = 0; i < scaled.length; i++) {
      Column column = columns.get(i);
      double within = Math.max(column.least(), Math.min(column.most(), features[i]));
      scaled[i] = (within - column.mean()) / column.deviation();
    }
    return scaled;
  }

  private static Column column(List<Example> examples, int index) {
    DoubleSummaryStatistics values =
        examples.stream().mapToDouble(example -> example.features()[index]).summaryStatistics();
    double mean = values.getAverage();
    double variance =
        examples.stream()
            .mapToDouble(example -> Math.pow(example.features()[index] - mean, 2))
            .average()
            .orElse(0);
    double deviation = values.getMax() > values.getMin() ? Math.sqrt(variance) : 1;
    return new Column(values.getMin(), values.getMax(), mean, deviation);
  }
}
