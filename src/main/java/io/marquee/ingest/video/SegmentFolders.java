package io.marquee.ingest.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.EventBatch;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.VideoRules.Match;
import java.util.Arrays;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the video of recently seen folders, under one set of rules. Nearly every line of a
 * video log is one more segment from such a folder, and this halves its cost.
 *
 * <p>Following a remembered match to its id misses the processor's cache five times. So the
 * commonest folder of all, which starts with its video's id and holds no token, is also kept as one
 * number that says where the id ends, and the id is read from the URL itself.
 *
 * <p>Threads share both tables without a lock: entries are immutable, and a lost one is worked out
 * again. They take about 200 kB, and the folders in them.
 */
public final class SegmentFolders {
  /** {@code objectHash} is the folder's part of its objects' keys. */
  private record Entry(byte[] folder, Match match, long objectHash) {}

  private static final int SLOTS = 1 << 14;
  private static final int MAX_FOLDER_BYTES = 200;
  private static final int NOT_A_SEGMENT = -1;
  private static final int BYTE = 0xff;
  private static final long TAG = -1L << Short.SIZE;

  private final @Nullable Entry[] entries = new Entry[SLOTS];

  /** Each is a tag from the folder's hash, a place in {@link #verdicts}, and the id's length. */
  private final long[] packed = new long[SLOTS];

  /** One for each rule, with no video. */
  private final CopyOnWriteArrayList<Match> verdicts = new CopyOnWriteArrayList<>();

  /** The match of a URL that is a plain segment in a remembered folder; otherwise null. */
  public @Nullable Match find(byte[] url, int start, int end) {
    Lookup lookup = new Lookup();
    return lookup.moveTo(url, start, end) ? lookup.findEntry() : null;
  }

  /** Remembers a match, if the URL's folder alone decided it. */
  public void remember(byte[] url, int start, int end, Match match) {
    Lookup lookup = new Lookup();
    lookup.moveTo(url, start, end);
    lookup.remember(Url.of(url, start, end, 1), match);
  }

  /** One reader's way into the tables, which holds the URL that it last looked for. */
  public final class Lookup {
    private byte[] url = {};
    private int start;
    private int name = NOT_A_SEGMENT;
    private int pathEnd;
    private long folderHash;
    private long objectHash;
    private int idLength;

    /** As {@link SegmentFolders#find}, but the match has no video if {@link #isIdInUrl}. */
    public @Nullable Match find(byte[] text, int urlStart, int urlEnd) {
      if (!moveTo(text, urlStart, urlEnd)) {
        return null;
      }
      long found = packed[slot()];
      found = ((found ^ folderHash) & TAG) == 0 ? found : packed[slot() ^ 1];
      int length = (int) found & BYTE;
      if (((found ^ folderHash) & TAG) != 0 || length == 0 || length >= name - start) {
        return findEntry();
      }
      idLength = length;
      objectHash = folderHash;
      return verdicts.get((int) found >> Byte.SIZE & BYTE);
    }

    /** Takes the rules' verdict on the URL that was last not found. */
    public void remember(Url parsed, Match match) {
      if (name == NOT_A_SEGMENT || !match.byFolder()) {
        return;
      }
      long clean = ObjectKeys.ofFolder(parsed.pathWithoutTokens());
      // The slot's last holder moves next door, so two busy folders do not keep ousting each other.
      entries[slot() ^ 1] = entries[slot()];
      entries[slot()] = new Entry(Arrays.copyOfRange(url, start, name), match, clean);
      if (clean == folderHash && match.part() == Part.PIECE) {
        pack(match);
      }
    }

    /** Whether the URL last found starts with its video's id. */
    public boolean isIdInUrl() {
      return idLength > 0;
    }

    /** Adds an event for such a URL, and returns its row. */
    public int addTo(EventBatch batch, long timeMicros, String node) {
      return batch.add(timeMicros, url, start, idLength, node);
    }

    /** As {@link ObjectKeys#of} gives it, for the URL last found. */
    public long objectKey() {
      return ObjectKeys.withName(objectHash, url, name, pathEnd);
    }

    /** Returns whether the URL is a segment whose folder could decide its video. */
    private boolean moveTo(byte[] text, int urlStart, int urlEnd) {
      url = text;
      start = urlStart;
      idLength = 0;
      pathEnd = Bytes.findEither(text, start, urlEnd, '?', '#');
      name = mayHoldCmcd(text, pathEnd, urlEnd) ? NOT_A_SEGMENT : nameStart(text, start, pathEnd);
      if (name == NOT_A_SEGMENT) {
        return false;
      }
      folderHash = Bytes.hash(0, text, start, name);
      return true;
    }

    private @Nullable Match findEntry() {
      Match match = matchOf(entries[slot()]);
      return match != null ? match : matchOf(entries[slot() ^ 1]);
    }

    private @Nullable Match matchOf(@Nullable Entry entry) {
      if (entry == null || !Bytes.equal(url, start, name, entry.folder())) {
        return null;
      }
      objectHash = entry.objectHash();
      return entry.match();
    }

    private void pack(Match match) {
      byte[] id = match.video().getBytes(UTF_8);
      if (id.length == 0
          || id.length >= name - start
          || !Bytes.equal(url, start, start + id.length, id)) {
        return;
      }
      Match verdict = new Match(Part.PIECE, "", match.rule());
      if (verdicts.size() < BYTE) {
        verdicts.addIfAbsent(verdict);
      }
      int place = verdicts.indexOf(verdict);
      if (place >= 0 && place <= BYTE) {
        packed[slot() ^ 1] = packed[slot()];
        packed[slot()] = (folderHash & TAG) | (long) place << Byte.SIZE | id.length;
      }
    }

    private int slot() {
      return (int) folderHash & (SLOTS - 1);
    }
  }

  private static int nameStart(byte[] url, int start, int pathEnd) {
    boolean segment =
        pathEnd - start > 4
            && (Bytes.startsWith(url, pathEnd - 3, pathEnd, ".ts")
                || Bytes.startsWith(url, pathEnd - 4, pathEnd, ".m4s"));
    if (!segment) {
      return NOT_A_SEGMENT;
    }
    int slash = pathEnd - 1;
    while (slash > start && isPlain(url[slash])) {
      slash--;
    }
    // The slash must end a folder, and not be the second of "http://".
    boolean found = url[slash] == '/' && slash > start && url[slash - 1] != '/';
    return found && slash - start <= MAX_FOLDER_BYTES ? slash + 1 : NOT_A_SEGMENT;
  }

  private static boolean mayHoldCmcd(byte[] url, int queryStart, int end) {
    for (int at = queryStart; at < end; at = Bytes.find(url, at + 1, end, '&')) {
      if (Bytes.startsWith(url, at + 1, end, "CMCD")) {
        return true;
      }
    }
    return false;
  }

  /** Whether the byte stays itself when the path is decoded and cleaned. */
  private static boolean isPlain(byte next) {
    return next > '&' && next != '/' && next != '\\' && next != ';';
  }
}
