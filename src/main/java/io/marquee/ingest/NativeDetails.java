package io.marquee.ingest;

import io.marquee.event.Event;
import io.marquee.event.EventBatch;
import io.marquee.event.RequestDetails;
import io.marquee.event.ServedObject;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.input.BadInputException;
import java.util.HexFormat;

/** Reads back the hashes and details that {@link NativeWriter} adds to events from a log. */
final class NativeDetails {
  private static final String MARK = "#";
  private static final int DIGITS = 16;
  private static final long NOT_SPELLED = 0;

  private NativeDetails() {}

  static String spell(long number) {
    return MARK + HexFormat.of().toHexDigits(number);
  }

  /** The hash of the viewer that a field names, unless it is a hash already. */
  static long viewer(Row row, Field field) {
    if (!row.has(field)) {
      return EventBatch.NO_VIEWER;
    }
    long hashed = spelled(row, field);
    return (hashed == NOT_SPELLED ? row.hash(field, 0) : hashed) | 1;
  }

  /** Fails on details that no release writes, before anything of the row has been added. */
  static void check(Row row) {
    if (row.has(Field.SENT_OBJECT) && !ServedObject.isValid(spelled(row, Field.SENT_OBJECT))) {
      throw new BadInputException("marquee_object is not as send writes it; leave it out");
    }
    requireShort(row, Field.SENT_URL_VIDEO, "marquee_url_video");
    requireShort(row, Field.SENT_MANIFEST, "marquee_manifest");
  }

  static void addDetails(Row row, EventBatch batch, int added) {
    RequestDetails details = batch.details();
    long viewer = batch.viewer(added);
    if (viewer != EventBatch.NO_VIEWER) {
      details.setAliases(
          added, viewer, viewer(row, Field.SENT_CLIENT), row.text(Field.SENT_URL_VIDEO));
    }
    if (row.has(Field.SENT_OBJECT)) {
      details.setObject(added, spelled(row, Field.SENT_OBJECT));
      details.setManifest(added, row.text(Field.SENT_MANIFEST));
    }
  }

  private static void requireShort(Row row, Field field, String name) {
    if (row.has(field) && row.end(field) - row.start(field) > Event.MAX_VIDEO_BYTES) {
      throw new BadInputException(name + " is longer than " + Event.MAX_VIDEO_BYTES + " bytes");
    }
  }

  private static long spelled(Row row, Field field) {
    if (!row.startsWith(field, MARK) || row.end(field) - row.start(field) != 1 + DIGITS) {
      return NOT_SPELLED;
    }
    byte[] text = row.source(field);
    long number = 0;
    for (int at = row.start(field) + 1; at < row.end(field); at++) {
      if (!HexFormat.isHexDigit(text[at])) {
        return NOT_SPELLED;
      }
      number = number << 4 | HexFormat.fromHexDigit(text[at]);
    }
    return number;
  }
}
