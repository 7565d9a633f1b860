package io.marquee.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.event.Event;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.format.RowReader;
import io.marquee.ingest.value.Names;
import io.marquee.ingest.value.WholeNumbers;
import io.marquee.input.BadInputException;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads rows as listings: id, size, title and URL. */
final class CatalogueReader {
  private static final int MAX_TEXT_CHARS = 2048;
  private static final Pattern URL = Pattern.compile("(?i)(https?://[^/\\s]|/)\\P{Cc}*+");

  private CatalogueReader() {}

  static Tally read(RowReader rows, Consumer<Listing> listings) throws IOException {
    Tally tally = new Tally();
    while (rows.next()) {
      Listing listing;
      try {
        listing = listing(rows.row());
      } catch (BadInputException e) {
        tally.reject(rows.line(), rows.element(), String.valueOf(e.getMessage()));
        continue;
      }
      listings.accept(listing);
      tally.accept();
    }
    return tally;
  }

  private static Listing listing(Row row) {
    String fault = row.fault();
    if (fault != null) {
      throw new BadInputException(fault);
    }
    if (!row.has(Field.VIDEO)) {
      throw new BadInputException("id is missing");
    }
    if (row.misshapenUpTo(Field.SIZE) == Field.SIZE) {
      throw new BadInputException("size must be text or a number");
    }
    String video = Names.text(row, Field.VIDEO);
    Names.checkVideoLength(video.getBytes(UTF_8).length);
    String title = Names.text(row, Field.TITLE);
    String url = Names.asGiven(row, Field.URL);
    if (Math.max(title.length(), url.length()) > MAX_TEXT_CHARS) {
      throw new BadInputException("title or url is longer than " + MAX_TEXT_CHARS + " characters");
    }
    if (!url.isEmpty() && !URL.matcher(url).matches()) {
      throw new BadInputException(
          "url must start with http://, https:// or /, not " + BadInputException.quote(url));
    }
    long size =
        WholeNumbers.read(row, row.has(Field.SIZE) ? Field.SIZE : Field.BYTES, Event.UNKNOWN);
    if (size == 0) {
      throw new BadInputException("size must be above 0; leave it empty if it is unknown");
    }
    return new Listing(video, size, title.isEmpty() ? null : title, url.isEmpty() ? null : url);
  }
}
