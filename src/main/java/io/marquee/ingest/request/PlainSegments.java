package io.marquee.ingest.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.EventBatch;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.video.Part;
import io.marquee.ingest.video.VideoRules;
import io.marquee.ingest.video.VideoRules.Match;
import java.util.Arrays;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for the commonest row of all: a segment whose URL starts with its video's id, and
 * holds no token. Following a remembered match to its id misses the processor's cache five times.
 * Here one number for each folder says where the id ends, and the id is read from the URL itself.
 */
final class PlainSegments {
  private static final int SLOTS = 1 << 14;
  private static final int BYTE = 0xff;
  private static final long TAG = -1L << Short.SIZE;

  /** Below an id, folders as short as this have no room for a token that has no name. */
  private static final int LONGEST_PLAIN_FOLDERS = 17;

  /**
   * Each is a tag from the folder and the settings, a place in {@link #VERDICTS}, and the id's
   * length. Threads share them without a lock: a lost one is worked out again.
   */
  private static final long[] FOLDERS = new long[SLOTS];

  /** One for each rule, with no video. */
  private static final CopyOnWriteArrayList<Match> VERDICTS = new CopyOnWriteArrayList<>();

  private final long settings;
  private byte[] url = {};
  private int start;
  private int name;
  private int pathEnd;
  private long folderHash;
  private boolean plain;
  private int idLength;

  PlainSegments(VideoRules rules) {
    this.settings = rules.settingsHash();
  }

  /** The verdict, without its video, if this is such a segment in a known folder; or else null. */
  @Nullable Match find(byte[] text, int urlStart, int urlEnd) {
    url = text;
    start = urlStart;
    pathEnd = Bytes.findEither(text, start, urlEnd, '?', '#');
    name = pathEnd;
    while (name > start && isPlain(text[name - 1]) && text[name - 1] != '/') {
      name--;
    }
    // A query with no capital C has no CMCD.
    plain = isSegment() && Bytes.find(text, pathEnd, urlEnd, 'C') == urlEnd;
    if (!plain) {
      return null;
    }
    folderHash = Bytes.hash(0, text, start, name);
    long tag = folderHash ^ settings;
    long entry = FOLDERS[slotOf(tag)];
    entry = ((entry ^ tag) & TAG) == 0 ? entry : FOLDERS[slotOf(tag) ^ 1];
    idLength = (int) entry & BYTE;
    return ((entry ^ tag) & TAG) == 0 && idLength > 0 && idLength < name - start
        ? VERDICTS.get((int) entry >> Byte.SIZE & BYTE)
        : null;
  }

  /** Takes the verdict on the URL that was last not found. */
  void remember(Match match) {
    if (!plain || !match.byFolder() || match.part() != Part.PIECE || !leadsPlainly(match.video())) {
      return;
    }
    Match verdict = new Match(Part.PIECE, "", match.rule());
    if (VERDICTS.size() < BYTE) {
      VERDICTS.addIfAbsent(verdict);
    }
    int place = VERDICTS.indexOf(verdict);
    if (place >= 0 && place <= BYTE) {
      long tag = folderHash ^ settings;
      FOLDERS[slotOf(tag) ^ 1] = FOLDERS[slotOf(tag)];
      FOLDERS[slotOf(tag)] = (tag & TAG) | (long) place << Byte.SIZE | idLength;
    }
  }

  /** Adds an event for the URL last found, and returns its row. */
  int addTo(EventBatch batch, long timeMicros, String node) {
    return batch.add(timeMicros, url, start, idLength, node);
  }

  /** As {@link ObjectKeys} gives it, for the URL last found. */
  long objectKey() {
    return ObjectKeys.withName(folderHash, url, name, pathEnd);
  }

  private boolean isSegment() {
    int length = pathEnd - name;
    return name > start + 1
        && url[start] == '/'
        && url[name - 1] == '/'
        && length > ".m4s".length()
        && (Bytes.startsWith(url, pathEnd - ".ts".length(), pathEnd, ".ts")
            || Bytes.startsWith(url, pathEnd - ".m4s".length(), pathEnd, ".m4s"));
  }

  private boolean leadsPlainly(String video) {
    byte[] id = video.getBytes(UTF_8);
    idLength = id.length;
    int idEnd = start + idLength;
    if (idLength == 0 || idLength > BYTE || idEnd >= name || name - idEnd > LONGEST_PLAIN_FOLDERS) {
      return false;
    }
    for (int at = idEnd; at < name; at++) {
      if (!isPlain(url[at]) || (url[at] == '/' && url[at - 1] == '/')) {
        return false;
      }
    }
    return Arrays.equals(url, start, idEnd, id, 0, idLength);
  }

  /** Whether the byte stays itself when a path is decoded and cleaned. */
  private static boolean isPlain(byte next) {
    return next > '&' && next != '=' && next != ';' && next != '\\';
  }

  private static int slotOf(long tag) {
    return (int) tag & (SLOTS - 1);
  }
}
