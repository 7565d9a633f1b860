package io.marquee.bench;

import io.marquee.testing.Jar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.ZipfDistribution;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Times the whole {@code plan} process on Yang and Hajek's system, one row of demand for each
 * viewer, and again with ten times the viewers. The arguments are the policies to time.
 */
public final class PlacementSpeed {
  private static final int VIEWERS = 40_000;
  private static final int CACHES = 50;
  private static final List<String> POLICIES =
      List.of("fixed-whole", "fixed-fractional", "adaptive-whole", "adaptive-fractional", "hybrid");

  private record Run(double seconds, double shareOfBound) {}

  private PlacementSpeed() {}

  public static void main(String[] args) throws Exception {
    System.out.printf(
        "%-20s %9s %9s %9s %9s %6s%n",
        "policy", "40,000", "of bound", "400,000", "of bound", "ratio");
    for (String policy : args.length == 0 ? POLICIES : List.of(args)) {
      Run small = run(policy, VIEWERS);
      Run large = run(policy, 10 * VIEWERS);
      System.out.printf(
          "%-20s %7.1f s %9.4f %7.1f s %9.4f %6.1f%n",
          policy,
          small.seconds(),
          small.shareOfBound(),
          large.seconds(),
          large.shareOfBound(),
          large.seconds() / small.seconds());
    }
  }

  private static Run run(String policy, int viewers) throws IOException, InterruptedException {
    Path file = Files.createTempFile("placement", ".json");
    try {
      JsonMapper.shared().writeValue(file, request(policy, viewers));
      long start = System.nanoTime();
      Jar.Outcome outcome = Jar.run(Jar.FULL_SPEED, List.of("plan", file.toString(), "--json"));
      double seconds = (System.nanoTime() - start) / 1e9;
      if (outcome.exitCode() != 0) {
        throw new IOException(outcome.err());
      }
      JsonNode plan = JsonMapper.shared().readTree(outcome.out());
      return new Run(seconds, plan.get("shareOfBound").asDouble());
    } finally {
      Files.delete(file);
    }
  }

  private static Map<String, Object> request(String policy, int viewers) {
    DiscreteDistribution.Sampler zipf =
        ZipfDistribution.of(2000, 0.8).createSampler(RandomSource.XO_RO_SHI_RO_128_PP.create(1L));
    SplittableRandom random = new SplittableRandom(1);
    List<?> caches =
        IntStream.range(0, CACHES).mapToObj(i -> Map.of("id", "c" + i, "capacity", 100)).toList();
    List<?> demand =
        IntStream.range(0, viewers)
            .mapToObj(
                viewer ->
                    random.ints(0, CACHES).distinct().limit(4).mapToObj(i -> "c" + i).toList())
            .map(reached -> Map.of("video", "v" + zipf.sample(), "caches", reached, "viewers", 1))
            .toList();
    return Map.of("type", "placement", "policy", policy, "caches", caches, "demand", demand);
  }
}
