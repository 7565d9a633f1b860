package io.marquee.place.replication;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Weights each feature by the share of its variance that the label explains. Left equal, features
 * that matter little would sway the answer as soon as they differ from those in training, as they
 * do on any other network.
 */
record FeatureWeights(double[] weights) {

  static FeatureWeights of(List<double[]> rows, double[] labels) {
    return new FeatureWeights(
        IntStream.range(0, rows.get(0).length)
            .mapToDouble(
                column ->
                    explained(rows.stream().mapToDouble(row -> row[column]).toArray(), labels))
            .toArray());
  }

  double[] weigh(double[] row) {
    double[] weighted = new double[row.length];
    Arrays.setAll(weighted, column -> row[column] * weights[column]);
    return weighted;
  }

  private static double explained(double[] values, double[] labels) {
    double mean = Arrays.stream(values).average().orElseThrow();
    Map<Double, Double> meanByLabel =
        IntStream.range(0, values.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> labels[row], Collectors.averagingDouble(row -> values[row])));
    double total = Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).sum();
    double between =
        Arrays.stream(labels)
            .map(label -> Math.pow(meanByLabel.getOrDefault(label, mean) - mean, 2))
            .sum();
    return total == 0 ? 0 : between / total;
  }
}
