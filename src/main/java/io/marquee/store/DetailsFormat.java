package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.Alias;
import io.marquee.event.EventBatch;
import io.marquee.event.RequestDetails;
import io.marquee.event.ServedObject;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A batch's {@link RequestDetails} as a log holds them: for each row, which fields follow, and
 * those. A text is its number, and is spelled out where it first stands. The digest of the batch's
 * idempotency key comes before the rows.
 *
 * <p>They end their entry, where release 0.1.0 has stopped reading. So its replicas can share a log
 * with later ones.
 */
public final class DetailsFormat {
  private static final int OBJECT = 1;
  private static final int MANIFEST = 2;
  private static final int URL_VIDEO = 4;
  private static final int FIRST_ALIAS = 8;
  private static final Alias[] ALIASES = Alias.values();

  /** Stands where the first row's fields would, and is more than any fields. */
  private static final int DIGEST = 1 << 20;

  private DetailsFormat() {}

  /** Writes nothing if there are no details. */
  public static void write(Output out, Change.Events events) {
    RecentKeys.Key key = events.key();
    if (key != null && key.digest() != null) {
      out.putCount(DIGEST);
      out.putLong(key.digest());
    }
    EventBatch batch = events.batch();
    RequestDetails details = batch.details();
    if (details.isEmpty()) {
      return;
    }
    Object2IntMap<String> numbers = new Object2IntOpenHashMap<>();
    for (int row = 0; row < batch.size(); row++) {
      int fields = fieldsOf(details, row);
      out.putCount(fields);
      if ((fields & OBJECT) != 0) {
        out.putLong(details.object(row));
      }
      if ((fields & MANIFEST) != 0) {
        writeText(out, details.manifest(row), numbers);
      }
      if ((fields & URL_VIDEO) != 0) {
        writeText(out, details.urlVideo(row), numbers);
      }
      for (Alias alias : ALIASES) {
        if ((fields & bitOf(alias)) != 0) {
          out.putCount(details.viewer(row, alias));
        }
      }
    }
  }

  /** The events, with the details that the rest of their entry holds, if any. */
  public static Change.Events read(Input in, Change.Events events) {
    if (!in.hasMore()) {
      return events;
    }
    int first = in.getSize();
    if (first == DIGEST) {
      RecentKeys.Key key = Objects.requireNonNull(events.key()).withDigest(in.getLong());
      return read(in, new Change.Events(events.batch(), key));
    }
    readRows(in, events.batch(), first);
    return events;
  }

  private static void readRows(Input in, EventBatch batch, int firstFields) {
    RequestDetails details = batch.details();
    List<String> texts = new ArrayList<>();
    for (int row = 0; row < batch.size(); row++) {
      int fields = row == 0 ? firstFields : in.getSize();
      if ((fields & OBJECT) != 0) {
        details.setObject(row, in.getLong());
      }
      if ((fields & MANIFEST) != 0) {
        details.setManifest(row, readText(in, texts));
      }
      if ((fields & URL_VIDEO) != 0) {
        details.setUrlVideo(row, readText(in, texts));
      }
      for (Alias alias : ALIASES) {
        if ((fields & bitOf(alias)) != 0) {
          details.setViewer(row, alias, in.getCount());
        }
      }
    }
  }

  private static int fieldsOf(RequestDetails details, int row) {
    int fields =
        (details.object(row) == ServedObject.NONE ? 0 : OBJECT)
            | (details.manifest(row).isEmpty() ? 0 : MANIFEST)
            | (details.urlVideo(row).isEmpty() ? 0 : URL_VIDEO);
    for (Alias alias : ALIASES) {
      fields |= details.viewer(row, alias) == EventBatch.NO_VIEWER ? 0 : bitOf(alias);
    }
    return fields;
  }

  private static int bitOf(Alias alias) {
    return switch (alias) {
      case NO_SESSION -> FIRST_ALIAS;
      case NO_CONTENT_ID -> FIRST_ALIAS << 1;
      case NO_CMCD -> FIRST_ALIAS << 2;
    };
  }

  private static void writeText(Output out, String text, Object2IntMap<String> numbers) {
    int number = numbers.getOrDefault(text, numbers.size());
    out.putCount(number);
    if (number == numbers.size()) {
      numbers.put(text, number);
      out.putText(text);
    }
  }

  private static String readText(Input in, List<String> texts) {
    int number = in.getSize();
    if (number == texts.size()) {
      texts.add(in.getText());
    }
    return texts.get(number);
  }
}
