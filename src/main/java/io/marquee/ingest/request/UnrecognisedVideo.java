package io.marquee.ingest.request;

import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.value.WholeNumbers;
import java.util.Locale;
import java.util.Set;

/** Tells which requests for an unknown kind of file may well have been for video. */
final class UnrecognisedVideo {
  /** A second of video at 2 Mbit/s. */
  private static final long LEAST_BYTES = 250_000;

  private static final Set<String> OTHER_DOWNLOADS =
      Set.of(
          ("7z apk bz2 csv deb dmg doc docx epub exe flac glb gz heic img iso jar json m4a mjs mp3"
                  + " msi ogg opus otf pdf pkg ppt pptx psd rar rpm tar tgz tif tiff wasm wav whl"
                  + " xls xlsx xml xz zip zst")
              .split(" ", -1));

  private UnrecognisedVideo() {}

  /** Whether it is large, and neither its name nor its content type says that it is not video. */
  static boolean looksLikeVideo(Row row, String path) {
    if (WholeNumbers.ifReadable(row, row.has(Field.BYTES) ? Field.BYTES : Field.SIZE)
        < LEAST_BYTES) {
      return false;
    }
    String type = row.text(Field.CONTENT_TYPE).toLowerCase(Locale.ROOT);
    String extension = path.substring(path.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    return (type.isEmpty() || type.contains("octet-stream") || type.contains("mp4"))
        && !OTHER_DOWNLOADS.contains(extension);
  }
}
