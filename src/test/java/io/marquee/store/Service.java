package io.marquee.store;

import io.marquee.event.CacheStatus;
import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.forecast.Popularity;
import io.marquee.forecast.Scoring;
import io.marquee.forecast.Tuning;
import io.marquee.ingest.Views;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The state of a service, wired as the real one is, with or without a data folder. */
final class Service {
  /** 2026-01-01, 00:00 UTC. */
  static final long START = 1_767_225_600L * Micros.SECOND;

  final Catalogue catalogue = new Catalogue(1 << 20);
  final LiveState state;
  final Intake intake;
  Storage storage;

  Service(Tuning tuning, int shards, StateLimits limits) {
    this(tuning, shards, limits, 20);
  }

  Service(Tuning tuning, int shards, StateLimits limits, int scoreDepth) {
    state = new LiveState(tuning, shards, new Scoring(scoreDepth, catalogue.sizes()), limits);
    Views views = new Views(Duration.ofMinutes(10), 10_000);
    intake = new Intake(state, views, catalogue, new RecentKeys(1000, Duration.ofDays(1)));
  }

  Service(Tuning tuning) {
    this(tuning, 2, StateLimits.NONE);
  }

  Service() {
    this(Tuning.DEFAULT);
  }

  Service storedIn(Path folder) throws IOException {
    Duration week = Duration.ofDays(7);
    return stored(new Durability(folder, false, week, 1 << 30, week));
  }

  Service stored(Durability durability) throws IOException {
    storage = new Storage(intake, durability);
    return this;
  }

  /** Sends the batches numbered from {@code from} up to {@code to}, each under its own key. */
  Service send(int from, int to) {
    for (int number = from; number < to; number++) {
      intake.accept(batch(number), "key-" + number);
    }
    return this;
  }

  /** Twenty minutes at three nodes, with every optional field in use. */
  static EventBatch batch(int number) {
    Random random = new Random(number * 7919L);
    EventBatch batch = new EventBatch();
    for (int row = 0; row < 200; row++) {
      long time = START + (number * 200L + row - random.nextInt(30)) * 6 * Micros.SECOND;
      int video = number / 10 + (int) Math.pow(150, random.nextDouble());
      String node = "n" + random.nextInt(3);
      if (row % 3 == 0) {
        CacheStatus status = random.nextBoolean() ? CacheStatus.HIT : CacheStatus.MISS;
        batch.add(new Event(time, "vidéo " + video, node, 1, 1000L * video, 300, status));
        batch.setViewer(row, 1 + random.nextInt(3));
      } else {
        batch.add(new Event(time, "vidéo " + video, node, 1 + random.nextInt(3)));
      }
    }
    return batch;
  }

  long requests() {
    return state.nodes().stream().mapToLong(NodeSummary::requests).sum();
  }

  List<Ranking.Item> top(String estimator) {
    return state.top(new Query(null, estimator, 50)).items();
  }

  /** Everything that an operator could ask. */
  List<Object> answers() {
    List<Object> answers = new ArrayList<>(state.nodes());
    for (String node : new String[] {null, "n1"}) {
      Popularity.ESTIMATORS.forEach(name -> answers.add(state.top(new Query(node, name, 50))));
      answers.add(state.top(new Query(node, "auto", 50, null, Duration.ofDays(1))));
      answers.add(state.scoreboard(node, 10));
    }
    answers.addAll(catalogue.after("", 100));
    answers.add(catalogue.counts());
    return answers;
  }

  /** What a crash would leave: the files as they are now, in a folder that nobody has locked. */
  static Path copy(Path folder, Path to) throws IOException {
    Files.createDirectories(to);
    for (String name : contents(folder).keySet()) {
      Files.copy(folder.resolve(name), to.resolve(name));
    }
    return to;
  }

  static Map<String, ByteBuffer> contents(Path folder) throws IOException {
    Map<String, ByteBuffer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName().toString(), ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    return contents;
  }
}
