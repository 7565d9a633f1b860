package io.marquee.place.placement.solver;

/**
 * A list of numbers for each of many owners, in two flat arrays: owner {@code i} has the {@code
 * targets} from {@code start[i]} up to {@code start[i + 1]}.
 */
record AdjacencyLists(int[] start, int[] targets) {
  int owners() {
    return start.length - 1;
  }

  int from(int owner) {
    return start[owner];
  }

  int to(int owner) {
    return start[owner + 1];
  }

  int count(int owner) {
    return to(owner) - from(owner);
  }

  int target(int position) {
    return targets[position];
  }

  /** The sum of {@code values} over an owner's targets. */
  double sum(int owner, double[] values) {
    double sum = 0;
    for (int i = start[owner]; i < start[owner + 1]; i++) {
      sum += values[targets[i]];
    }
    return sum;
  }

  /** For each of {@code targetCount} targets, its owners in rising order. */
  AdjacencyLists reversed(int targetCount) {
    int[] reversedStart = new int[targetCount + 1];
    for (int target : targets) {
      reversedStart[target + 1]++;
    }
    for (int target = 0; target < targetCount; target++) {
      reversedStart[target + 1] += reversedStart[target];
    }
    int[] next = reversedStart.clone();
    int[] owners = new int[targets.length];
    for (int owner = 0; owner < owners(); owner++) {
      for (int i = from(owner); i < to(owner); i++) {
        owners[next[targets[i]]++] = owner;
      }
    }
    return new AdjacencyLists(reversedStart, owners);
  }
}
