package io.marquee.place.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A random placement problem, with the objective worked out naively. */
record Instance(long[] capacity, boolean[] inBytes, long[] size, List<Row> rows) {
  record Row(int video, int[] caches, double viewers) {}

  /** Caches differ in capacity and unit, some hold nothing, and viewers reach one or many. */
  static Instance random(Random random, int caches, int videos, int rows) {
    long unit = random.nextBoolean() ? 1 : 999_999_937L;
    long[] size = random.longs(videos, unit, 6 * unit).toArray();
    boolean[] inBytes = new boolean[caches];
    long[] capacity = new long[caches];
    int units = random.nextInt(3);
    for (int cache = 0; cache < caches; cache++) {
      inBytes[cache] = units == 2 ? random.nextBoolean() : units == 1;
      capacity[cache] = random.nextLong(videos) * (inBytes[cache] ? 2 * unit : 1);
    }
    List<Row> demand = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      int[] reached = random.ints(random.nextInt(1, 5), 0, caches).distinct().toArray();
      double viewers = random.nextBoolean() ? 1 : Math.exp(2 * random.nextGaussian());
      demand.add(new Row(random.nextInt(random.nextInt(videos) + 1), reached, viewers));
    }
    return new Instance(capacity, inBytes, size, demand);
  }

  long weight(int cache, int video) {
    return inBytes[cache] ? size[video] : 1;
  }

  double served(double[][] fractions) {
    double served = 0;
    for (Row row : rows) {
      double got = IntStream.of(row.caches()).mapToDouble(c -> fractions[c][row.video()]).sum();
      served += row.viewers() * Math.min(1, got);
    }
    return served;
  }

  /** The best of all placements in which each fraction is a multiple of 1 / {@code parts}. */
  double bruteForce(int parts) {
    return bestFrom(0, new double[capacity.length][size.length], capacity[0], parts);
  }

  private double bestFrom(int cell, double[][] fractions, double free, int parts) {
    int cache = cell / size.length;
    int video = cell % size.length;
    if (cache == capacity.length) {
      return served(fractions);
    }
    double room = video == 0 ? capacity[cache] : free;
    double best = 0;
    for (int part = 0; part <= parts && part * weight(cache, video) <= room * parts; part++) {
      fractions[cache][video] = (double) part / parts;
      double left = room - fractions[cache][video] * weight(cache, video);
      best = Math.max(best, bestFrom(cell + 1, fractions, left, parts));
    }
    return best;
  }

  String toRequest(String policy) {
    return "{'type':'placement','policy':'%s','caches':[%s],'demand':[%s]}"
        .formatted(
            policy,
            IntStream.range(0, capacity.length)
                .mapToObj(
                    c ->
                        "{'id':'%d','capacity':'%d%s'}"
                            .formatted(c, capacity[c], inBytes[c] ? "B" : ""))
                .collect(Collectors.joining(",")),
            rows.stream()
                .map(
                    row ->
                        "{'video':'%d','size':%d,'viewers':%s,'caches':%s}"
                            .formatted(
                                row.video(),
                                size[row.video()],
                                row.viewers(),
                                Arrays.toString(row.caches())))
                .collect(Collectors.joining(",")));
  }
}
