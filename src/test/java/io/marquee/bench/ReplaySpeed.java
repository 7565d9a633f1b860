package io.marquee.bench;

import io.marquee.simulate.TraceFiles;
import io.marquee.testing.Jar;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.springframework.util.FileSystemUtils;

/**
 * Times whole processes, {@code simulate} and libCacheSim's {@code cachesim} by turns, on one file
 * of Zipf-0.8 requests over a million ids, at a capacity of 100,000.
 *
 * <p>Arguments: the path of {@code cachesim}, then optionally the requests (10 million) and the
 * rounds (5). Ids are scattered over 64 bits, as hashed ones are.
 */
public final class ReplaySpeed {
  private static final int IDS = 1_000_000;
  private static final String CAPACITY = "100000";
  private static final long FIRST_SECOND = 1_700_000_000;
  private static final int REQUESTS_PER_SECOND = 100;
  private static final Pattern THEIR_MISSES = Pattern.compile("req, miss ratio ([\\d.]+)");
  private static final Pattern OUR_HITS = Pattern.compile(" " + CAPACITY + " +([\\d.]+)");

  private record Timing(double seconds, double ratio) {}

  private ReplaySpeed() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length == 0) {
      System.err.println("usage: ReplaySpeed PATH_OF_CACHESIM [REQUESTS [ROUNDS]]");
      System.exit(2);
    }
    int requests = args.length > 1 ? Integer.parseInt(args[1]) : 10_000_000;
    int rounds = args.length > 2 ? Integer.parseInt(args[2]) : 5;
    Path folder = Files.createTempDirectory("replay-speed");
    try {
      Path trace = write(folder.resolve("zipf.oracleGeneral"), requests);
      System.out.printf("%,d requests; medians of %d rounds%n", requests, rounds);
      for (String policy : List.of("lru", "s3-fifo")) {
        compare(Path.of(args[0]).toAbsolutePath(), trace, policy, rounds);
      }
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
  }

  private static Path write(Path trace, int requests) throws IOException {
    DiscreteSampler ranks =
        RejectionInversionZipfSampler.of(RandomSource.XO_RO_SHI_RO_128_PP.create(1L), IDS, 0.8);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(trace), 1 << 20)) {
      for (int i = 0; i < requests; i++) {
        long id = HashCommon.murmurHash3((long) ranks.sample());
        TraceFiles.writeRecord(out, FIRST_SECOND + i / REQUESTS_PER_SECOND, id, 1);
      }
    }
    return trace;
  }

  private static void compare(Path cachesim, Path trace, String policy, int rounds)
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String theirName = policy.replace("-", "");
    Timing[] theirs = new Timing[rounds];
    Timing[] ours = new Timing[rounds];
    for (int round = 0; round < rounds; round++) {
      theirs[round] =
          time(
              trace,
              THEIR_MISSES,
              cachesim,
              trace,
              "oracleGeneral",
              theirName,
              CAPACITY,
              "--ignore-obj-size=1");
      ours[round] =
          time(
              trace,
              OUR_HITS,
              java,
              "-jar",
              Jar.PATH,
              "simulate",
              "--mode=on-demand",
              "--trace=" + trace,
              "--policy=" + policy,
              "--capacity=" + CAPACITY);
    }
    System.out.printf(
        "%-8s cachesim %.2f s, miss ratio %.4f; marquee %.2f s, miss ratio %.4f; %.2f times as fast%n",
        policy,
        median(theirs),
        theirs[0].ratio(),
        median(ours),
        1 - ours[0].ratio(),
        median(theirs) / median(ours));
  }

  private static Timing time(Path trace, Pattern ratio, Object... command)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .directory(trace.getParent().toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes());
    int exitCode = process.waitFor();
    double seconds = (System.nanoTime() - start) / 1e9;
    Matcher found = ratio.matcher(output);
    if (exitCode != 0 || !found.find()) {
      throw new IllegalStateException(command[0] + " failed:\n" + output);
    }
    return new Timing(seconds, Double.parseDouble(found.group(1)));
  }

  private static double median(Timing[] timings) {
    return Arrays.stream(timings)
        .mapToDouble(Timing::seconds)
        .sorted()
        .toArray()[timings.length / 2];
  }
}
