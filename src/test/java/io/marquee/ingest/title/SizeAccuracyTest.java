package io.marquee.ingest.title;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.event.EventBatch;
import io.marquee.event.ServedObject;
import io.marquee.event.ServedObject.Kind;
import io.marquee.ingest.Mapping;
import io.marquee.ingest.Views;
import io.marquee.testing.Logs;
import io.marquee.testing.Prerequisites;
import java.io.BufferedReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Estimated sizes against the exact sums of the objects that were requested. */
class SizeAccuracyTest {
  private static final int LEAST_VIEWS = 20;
  private static final int BATCH_CHARS = 1 << 20;

  private final SegmentedTitles titles = new SegmentedTitles(Long.MAX_VALUE);
  private final Views views = new Views(Mapping.DEFAULT.viewIdle(), Views.DEFAULT_CAPACITY);
  private final StringBuilder unread = new StringBuilder();
  private final Map<String, Map<String, Long>> objectsByTitle = new HashMap<>();
  private final Map<String, Integer> viewsByTitle = new HashMap<>();

  @Test
  void theSampleIsExactUntilFullAndNeverDependsOnOrderRepeatsOrCuts() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      PrioritySample clean = new PrioritySample();
      List<Long> requests = new ArrayList<>();
      int count = 1 + random.nextInt(800);
      long sum = 0;
      for (int i = 0; i < count; i++) {
        long key = i * 20_000L + random.nextInt(20_000);
        long bytes = 1 + (long) Math.pow(1e7, random.nextDouble());
        sum += bytes;
        clean.add(ServedObject.of(key, Kind.SEGMENT, bytes));
        for (long sent : new long[] {bytes, bytes, random.nextLong(bytes)}) {
          requests.add(ServedObject.of(key, Kind.SEGMENT, sent));
        }
      }
      Collections.shuffle(requests, random);
      PrioritySample shuffled = new PrioritySample();
      requests.forEach(shuffled::add);
      assertThat(shuffled.confirmedBytes()).isEqualTo(clean.confirmedBytes());
      if (count < PrioritySample.CAPACITY) {
        assertThat(shuffled.confirmedBytes()).isEqualTo(sum);
      }
    }
  }

  @Test
  void titlesOfThousandsOfSegmentsWhoseViewersLeaveInMidTransfer() {
    Random random = new Random(1);
    long[] rates = {64_000, 400_000, 1_500_000, 3_000_000};
    for (int view = 0; view < 40 * LEAST_VIEWS; view++) {
      String title = "/vod/t" + view % 40;
      add(title + "/master.m3u8", 400, Logs.line(view, view, title + "/master.m3u8", 400));
      int rendition = random.nextInt(rates.length);
      int first = random.nextInt(1000);
      for (int segment = first, last = first + random.nextInt(150); segment <= last; segment++) {
        String path = title + "/v" + rendition + "/seg-" + segment + ".ts";
        long bytes = rates[rendition] * (50 + Math.floorMod(path.hashCode() * 31, 101)) / 100;
        add(path, bytes, Logs.line(view, view, path, segment == last ? bytes / 3 : bytes));
      }
    }
    assertNineInTenWithin15Percent();
  }

  @Test
  @Tag("experiment")
  void theLogOfARealTrace() throws Exception {
    Process generator =
        new ProcessBuilder(
                Prerequisites.program("python3").toString(),
                Prerequisites.sample("tools/hls-log").toString(),
                Prerequisites.sample("traces/iqiyi-areas.csv.gz").toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (BufferedReader log = generator.inputReader()) {
      log.lines()
          .forEach(
              line -> {
                String[] words = line.split(" ");
                add(words[6], Long.parseLong(words[9]), line + "\n");
              });
    }
    assertThat(generator.waitFor()).isZero();
    assertNineInTenWithin15Percent();
  }

  private void add(String path, long wholeBytes, String line) {
    String title = path.substring(0, path.indexOf('/', "/vod/".length()));
    objectsByTitle
        .computeIfAbsent(title, each -> new HashMap<>())
        .put(path.substring(title.length()).intern(), wholeBytes);
    viewsByTitle.merge(title, path.endsWith("/master.m3u8") ? 1 : 0, Integer::sum);
    if (unread.append(line).length() > BATCH_CHARS) {
      learnUnread();
    }
  }

  private void learnUnread() {
    EventBatch batch = Logs.read(unread.toString());
    unread.setLength(0);
    views.fold(batch);
    titles.learn(batch, 0, batch.size());
  }

  private void assertNineInTenWithin15Percent() {
    learnUnread();
    double[] errors =
        viewsByTitle.keySet().stream()
            .filter(title -> viewsByTitle.get(title) >= LEAST_VIEWS)
            .mapToDouble(this::errorOf)
            .sorted()
            .toArray();
    System.out.printf(
        Locale.ROOT,
        "%d titles: error %.4f at the median, %.4f at nine in ten, %.4f at most; %d B for each of %d%n",
        errors.length,
        errors[errors.length / 2],
        errors[errors.length * 9 / 10],
        errors[errors.length - 1],
        titles.memoryBytes() / titles.count(),
        titles.count());
    assertThat(errors.length).isGreaterThanOrEqualTo(40);
    assertThat(errors[errors.length * 9 / 10]).isLessThan(0.15);
  }

  private double errorOf(String title) {
    long exact = objectsByTitle.get(title).values().stream().mapToLong(Long::longValue).sum();
    return Math.abs((double) titles.size(title) / exact - 1);
  }
}
