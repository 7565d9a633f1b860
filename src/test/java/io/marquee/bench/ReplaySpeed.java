package io.marquee.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.simulate.TraceFiles;
import io.marquee.testing.Jar;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
 * <p>Arguments: the path of {@code cachesim}, then optionally the requests (10 million), the rounds
 * (5) and the cases (all). A case is a policy, then {@code :csv} or {@code :text} for a file that
 * is not binary, then {@code :busy} to keep all cores but one spinning. Ids are scattered over 64
 * bits, as hashed ones are.
 */
public final class ReplaySpeed {
  private static final int IDS = 1_000_000;
  private static final String CAPACITY = "100000";
  private static final long FIRST_SECOND = 1_700_000_000;
  private static final int REQUESTS_PER_SECOND = 100;
  private static final Pattern THEIR_MISSES = Pattern.compile("req, miss ratio ([\\d.]+)");
  private static final Pattern OUR_HITS = Pattern.compile(" " + CAPACITY + " +([\\d.]+)");

  private static final List<String> CASES =
      List.of("lru", "lru:busy", "lru:csv", "lru:csv:busy", "lru:text", "s3-fifo");
  private static final String THEIR_COLUMNS = "time-col=1,obj-id-col=2,obj-id-is-num=1";

  private record Timing(double seconds, double ratio) {}

  /** A file's name, and what each program must be told of it. */
  private record Layout(String file, List<String> theirs, List<String> ours) {
    static Layout of(String spec) {
      if (spec.contains(":csv")) {
        return new Layout(
            "zipf.csv", List.of("csv", "-t", THEIR_COLUMNS + ",has-header=true"), List.of());
      }
      if (spec.contains(":text")) {
        return new Layout(
            "zipf.txt",
            List.of("csv", "-t", THEIR_COLUMNS + ",has-header=false,delimiter=|"),
            List.of("--columns=time,video"));
      }
      return new Layout("zipf.oracleGeneral", List.of("oracleGeneral"), List.of());
    }
  }

  private ReplaySpeed() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length == 0) {
      System.err.println("usage: ReplaySpeed PATH_OF_CACHESIM [REQUESTS [ROUNDS [CASE...]]]");
      System.exit(2);
    }
    int requests = args.length > 1 ? Integer.parseInt(args[1]) : 10_000_000;
    int rounds = args.length > 2 ? Integer.parseInt(args[2]) : 5;
    Path folder = Files.createTempDirectory("replay-speed");
    try {
      System.out.printf(
          "%,d requests; seconds, as the median and range of %d rounds%n", requests, rounds);
      for (String spec : args.length > 3 ? List.of(args).subList(3, args.length) : CASES) {
        Path trace = folder.resolve(Layout.of(spec).file());
        if (!Files.exists(trace)) {
          write(trace, requests);
        }
        List<Thread> spinners = spec.endsWith(":busy") ? spinOtherCores() : List.of();
        compare(Path.of(args[0]).toAbsolutePath(), trace, spec, rounds);
        spinners.forEach(Thread::interrupt);
      }
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
  }

  private static void write(Path trace, int requests) throws IOException {
    DiscreteSampler ranks =
        RejectionInversionZipfSampler.of(RandomSource.XO_RO_SHI_RO_128_PP.create(1L), IDS, 0.8);
    boolean csv = trace.toString().endsWith(".csv");
    boolean text = csv || trace.toString().endsWith(".txt");
    try (FileOutputStream file = new FileOutputStream(trace.toFile());
        OutputStream out = new BufferedOutputStream(file, 1 << 20)) {
      out.write((csv ? "time,video\n" : "").getBytes(UTF_8));
      for (int i = 0; i < requests; i++) {
        long id = HashCommon.murmurHash3((long) ranks.sample());
        long second = FIRST_SECOND + i / REQUESTS_PER_SECOND;
        if (text) {
          out.write(
              (second + (csv ? "," : "|") + Long.toUnsignedString(id) + "\n").getBytes(UTF_8));
        } else {
          TraceFiles.writeRecord(out, second, id, 1);
        }
      }
      // Otherwise the disk would be written during the first rounds.
      out.flush();
      file.getFD().sync();
    }
  }

  private static List<Thread> spinOtherCores() {
    List<Thread> spinners = new ArrayList<>();
    while (spinners.size() < Runtime.getRuntime().availableProcessors() - 1) {
      Thread spinner =
          new Thread(
              () -> {
                while (!Thread.interrupted()) {
                  Thread.onSpinWait();
                }
              });
      spinner.setDaemon(true);
      spinner.start();
      spinners.add(spinner);
    }
    return spinners;
  }

  private static void compare(Path cachesim, Path trace, String spec, int rounds)
      throws IOException, InterruptedException {
    String policy = spec.split(":")[0];
    Layout layout = Layout.of(spec);
    List<String> theirs = new ArrayList<>(List.of(cachesim.toString(), trace.toString()));
    theirs.addAll(layout.theirs());
    theirs.addAll(List.of(policy.replace("-", ""), CAPACITY, "--ignore-obj-size=1"));
    List<String> ours =
        new ArrayList<>(
            List.of(
                "simulate",
                "--mode=on-demand",
                "--trace=" + trace,
                "--policy=" + policy,
                "--capacity=" + CAPACITY));
    ours.addAll(layout.ours());
    Rounds theirSeconds = new Rounds();
    Rounds ourSeconds = new Rounds();
    Rounds ratios = new Rounds();
    for (int round = 1; round <= rounds; round++) {
      Timing their = time(trace, THEIR_MISSES, new ProcessBuilder(theirs));
      Timing our = time(trace, OUR_HITS, Jar.command(List.of(), ours));
      theirSeconds.add(their.seconds());
      ourSeconds.add(our.seconds());
      ratios.add(their.seconds() / our.seconds());
      System.out.printf(
          "  round %d: cachesim %.2f, miss ratio %.4f; marquee %.2f, miss ratio %.4f; %.2f times as fast%n",
          round,
          their.seconds(),
          their.ratio(),
          our.seconds(),
          1 - our.ratio(),
          their.seconds() / our.seconds());
    }
    System.out.printf(
        "%s: cachesim %s; marquee %s; %s times as fast%n", spec, theirSeconds, ourSeconds, ratios);
  }

  private static Timing time(Path trace, Pattern ratio, ProcessBuilder command)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process =
        command.directory(trace.getParent().toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes());
    int exitCode = process.waitFor();
    double seconds = (System.nanoTime() - start) / 1e9;
    Matcher found = ratio.matcher(output);
    if (exitCode != 0 || !found.find()) {
      throw new IllegalStateException(command.command() + " failed:\n" + output);
    }
    return new Timing(seconds, Double.parseDouble(found.group(1)));
  }
}
