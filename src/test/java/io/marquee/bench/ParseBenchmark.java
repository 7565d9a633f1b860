package io.marquee.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.EventBatch;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Limits;
import io.marquee.ingest.Mapping;
import io.marquee.ingest.Source;
import io.marquee.ingest.Views;
import io.marquee.store.Catalogue;
import io.marquee.store.Intake;
import io.marquee.store.LiveState;
import io.marquee.store.RecentKeys;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Lines a second for each format, on one thread and in 1,000-line bodies: parsed only, and then
 * also folded into views and applied to every estimator. Videos follow Zipf 0.8 over 100,000, at 8
 * nodes. In the logs, 2,000 viewers at a time each fetch 20 segments on average.
 */
public final class ParseBenchmark {
  private static final int BODIES = 300;
  private static final int LINES = 1000;
  private static final int ROUNDS = 9;
  private static final long START_SECOND = 1_767_323_045;
  private static final Ingest INGEST = new Ingest(Mapping.DEFAULT, Limits.DEFAULT);
  private static final DateTimeFormatter COMMON =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);
  private static final com.sun.management.ThreadMXBean THREADS =
      (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

  private record Request(long millis, int video, int viewer, int segment) {}

  private enum Layout {
    NDJSON,
    CSV,
    COMBINED,
    WRAPPED;

    String line(Request request) {
      int node = request.viewer() % 8;
      return switch (this) {
        case NDJSON ->
            "{\"time\":%d,\"video\":\"v%d\",\"node\":\"edge-%d\"}"
                .formatted(request.millis(), request.video(), node);
        case CSV -> "%d,v%d,edge-%d".formatted(request.millis(), request.video(), node);
        case COMBINED ->
            "10.%d.%d.%d - - [%s] \"GET /vod/title-%d/720p/seg-%d.ts HTTP/1.1\" 200 812345 \"-\" \"AppleCoreMedia/1.0.0.21A329 (iPhone; U; CPU OS 17_0)\" HIT"
                .formatted(
                    request.viewer() >> 16,
                    request.viewer() >> 8 & 255,
                    request.viewer() & 255,
                    COMMON.format(Instant.ofEpochMilli(request.millis())),
                    request.video(),
                    request.segment());
        case WRAPPED ->
            "{\"date\":1767323045.5,\"log\":\""
                + COMBINED.line(request).replace("\"", "\\\"")
                + "\"}";
      };
    }
  }

  private ParseBenchmark() {}

  public static void main(String[] args) throws IOException {
    Layout[] layouts = Layout.values();
    List<List<byte[]>> bodies = Arrays.stream(layouts).map(ParseBenchmark::bodies).toList();
    double[][][] costs = new double[layouts.length][3][ROUNDS];
    // The formats take turns, so that a slow spell of the machine falls on all of them.
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < layouts.length; i++) {
        long allocated = THREADS.getCurrentThreadAllocatedBytes();
        costs[i][0][round] = nanosPerLine(bodies.get(i), false);
        costs[i][1][round] =
            (THREADS.getCurrentThreadAllocatedBytes() - allocated) / (double) (BODIES * LINES);
        costs[i][2][round] = nanosPerLine(bodies.get(i), true);
      }
    }
    System.out.println(
        "format     parse ns   lines/s  of NDJSON  garbage B   applied lines/s  of NDJSON");
    for (int i = 0; i < layouts.length; i++) {
      double parse = median(costs[i][0]);
      double apply = median(costs[i][2]);
      System.out.printf(
          Locale.ROOT,
          "%-9s %9.0f %9.0f %10.2f %10.0f %17.0f %10.2f%n",
          layouts[i],
          parse,
          1e9 / parse,
          median(costs[0][0]) / parse,
          median(costs[i][1]),
          1e9 / apply,
          median(costs[0][2]) / apply);
    }
  }

  private static double nanosPerLine(List<byte[]> bodies, boolean apply) throws IOException {
    Views views = new Views(Mapping.DEFAULT.viewIdle(), Views.DEFAULT_CAPACITY);
    LiveState state = new LiveState(Tuning.DEFAULT, 1);
    Intake intake =
        new Intake(state, views, new Catalogue(1 << 20), new RecentKeys(1, Duration.ofDays(1)));
    long start = THREADS.getCurrentThreadCpuTime();
    for (byte[] body : bodies) {
      EventBatch batch = new EventBatch();
      try (EventReader reader =
          INGEST.open(new ByteArrayInputStream(body), Source.DEFAULT, null, bytes -> {})) {
        reader.read(batch, Integer.MAX_VALUE);
      }
      if (batch.size() != LINES) {
        throw new IllegalStateException("only " + batch.size() + " lines were accepted");
      }
      if (apply) {
        intake.accept(batch, null);
      }
    }
    return (THREADS.getCurrentThreadCpuTime() - start) / (double) (BODIES * LINES);
  }

  private static List<byte[]> bodies(Layout layout) {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    var zipf = RejectionInversionZipfSampler.of(random, 100_000, 0.8);
    boolean segments = layout == Layout.COMBINED || layout == Layout.WRAPPED;
    Request[] playing = new Request[2000];
    List<byte[]> bodies = new ArrayList<>();
    for (int line = 0; bodies.size() < BODIES; ) {
      StringBuilder body = new StringBuilder(layout == Layout.CSV ? "time,video,node\n" : "");
      for (int i = 0; i < LINES; i++, line++) {
        int seat = random.nextInt(playing.length);
        Request last = playing[seat];
        long millis = START_SECOND * 1000 + line;
        playing[seat] =
            segments && last != null && random.nextInt(20) > 0
                ? new Request(millis, last.video(), last.viewer(), last.segment() + 1)
                : new Request(millis, zipf.sample(), line, 0);
        body.append(layout.line(playing[seat])).append('\n');
      }
      bodies.add(body.toString().getBytes(UTF_8));
    }
    return bodies;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
