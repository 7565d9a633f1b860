package io.marquee.place;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.job.Work;
import io.marquee.place.request.Live;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs plans from their JSON, in which tests may write single quotes for double ones. */
public final class Planning {
  private Planning() {}

  public static Work prepare(String request, Live live) {
    byte[] json = request.replace('\'', '"').getBytes(UTF_8);
    return Plans.prepare(json, live, MemoryBudget.shareOfHeap(1));
  }

  public static Outcome run(String request, Live live) {
    try {
      return prepare(request, live).run(Progress.NONE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The result, as a client reads it. */
  public static JsonNode plan(String request, Live live) {
    JsonMapper json = JsonMapper.shared();
    return json.readTree(json.writeValueAsString(run(request, live).result()));
  }

  public static JsonNode plan(String request) {
    return plan(request, Live.NONE);
  }

  public static List<String> videos(JsonNode list) {
    return list.valueStream().map(entry -> entry.get("video").asString()).toList();
  }
}
