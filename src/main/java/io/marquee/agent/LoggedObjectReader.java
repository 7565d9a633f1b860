package io.marquee.agent;

import io.marquee.event.EventBatch;
import io.marquee.event.Micros;
import io.marquee.guide.CacheResult;
import io.marquee.guide.EdgeRequest;
import io.marquee.guide.PositionInTitle;
import io.marquee.ingest.EventReader;
import io.marquee.ingest.Ingest;
import io.marquee.ingest.Source;
import io.marquee.ingest.Views;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.request.LoggedRequest;
import io.marquee.ingest.request.LoggedRequest.Slice;
import io.marquee.ingest.text.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Clock;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads lines of the log as requests for objects, and as views. Not thread-safe. */
final class LoggedObjectReader {
  /** Viewers who are watching at once. Past this, some views count again. */
  private static final int MAX_OPEN_VIEWS = 190_000;

  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|(.))");

  private final Ingest ingest;
  private final Source source;
  private final Clock wallClock;
  private final Views views;
  private final EventBatch batch = new EventBatch();
  private long sliceBytes;

  LoggedObjectReader(Ingest ingest, String node, Clock wallClock) {
    this.ingest = ingest;
    this.source = new Source(Map.of("node", node));
    this.wallClock = wallClock;
    this.views = new Views(ingest.mapping().viewIdle(), MAX_OPEN_VIEWS);
  }

  Ingest ingest() {
    return ingest;
  }

  /**
   * Passes on each request, and then the title of each view that they start. Lines that cannot be
   * read are passed over, since the shipper tells of them.
   */
  void read(byte[] lines, Consumer<LoggedObject> objects, LongConsumer viewed) throws IOException {
    long nowMicros = Micros.of(wallClock.instant());
    batch.clear();
    try (EventReader reader =
        ingest.openLines(new ByteArrayInputStream(lines), source, () -> nowMicros)) {
      while (reader.next(batch)) {
        LoggedObject object = objectOf(reader);
        if (object != null) {
          objects.accept(object);
        }
      }
    }
    views.fold(batch);
    for (int row = 0; row < batch.size(); row++) {
      if (batch.count(row) > 0) {
        viewed.accept(Bytes.hashVideo(0, batch, row));
      }
    }
  }

  private @Nullable LoggedObject objectOf(EventReader reader) {
    LoggedRequest logged = reader.request();
    boolean isVideo = reader.outcome() == EventReader.Outcome.ACCEPTED;
    if (reader.outcome() == EventReader.Outcome.REJECTED
        || !logged.hasUrl()
        || !logged.isServed()) {
      return null;
    }
    String key = unescaped(logged.logged(Field.CACHE_KEY));
    String coldPath = logged.logged(Field.COLD_PATH);
    CacheResult verdict = verdictOf(logged, !coldPath.isEmpty());
    // What is not video takes room too, if it went through the cache.
    boolean passedBy =
        verdict == CacheResult.UNKNOWN && (!isVideo || !logged.logged(Field.CACHE).isEmpty());
    if (passedBy) {
      return null;
    }
    String video = isVideo ? batch.video(batch.size() - 1) : "";
    Slice slice = logged.slice();
    return new LoggedObject(
        requestOf(logged, key, video, slice),
        verdict,
        slice == null || key.isEmpty() ? key : sliceKey(key, slice, logged.fileSize()),
        verdict == CacheResult.NOT_STORED ? coldPath : "",
        video);
  }

  /** An object that is no part of a video is a title of its own, and does not move the clock. */
  private EdgeRequest requestOf(
      LoggedRequest logged, String key, String video, @Nullable Slice slice) {
    String path = logged.url().pathWithoutTokens();
    long file = Bytes.hash(0, key.isEmpty() ? video + path : key);
    long object = slice == null ? file : slice.key(file);
    long size = slice == null ? sizeOf(logged) : slice.bytes();
    return video.isEmpty()
        ? new EdgeRequest(0, object, size, file, PositionInTitle.WHOLE)
        : new EdgeRequest(
            batch.time(batch.size() - 1),
            object,
            size,
            Bytes.hash(0, video),
            PositionInTitle.of(path, video));
  }

  /**
   * A slice's key ends with the range that nginx asked for, which a file's last one falls short of.
   */
  private String sliceKey(String key, Slice slice, long fileSize) {
    long first = slice.firstByte();
    sliceBytes =
        first + slice.bytes() < fileSize ? slice.bytes() : Math.max(sliceBytes, slice.bytes());
    return key + "bytes=" + first + "-" + (first + sliceBytes - 1);
  }

  private static CacheResult verdictOf(LoggedRequest logged, boolean cold) {
    return switch (logged.cache()) {
      case HIT -> CacheResult.HIT;
      case UNKNOWN -> CacheResult.UNKNOWN;
      case MISS ->
          cold
              ? CacheResult.NOT_STORED
              : logged.logged(Field.CACHE).equals("EXPIRED")
                  ? CacheResult.EXPIRED
                  : CacheResult.MISS;
    };
  }

  private static long sizeOf(LoggedRequest logged) {
    return Math.max(1, logged.fileSize() > 0 ? logged.fileSize() : logged.bytesSent());
  }

  /** Undoes the backslashes of nginx's and varnishncsa's logs. */
  private static String unescaped(String logged) {
    if (logged.indexOf('\\') < 0) {
      return logged;
    }
    return ESCAPE
        .matcher(logged)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    escape.group(1) == null
                        ? escape.group(2)
                        : Character.toString(Integer.parseInt(escape.group(1), 16))));
  }
}
