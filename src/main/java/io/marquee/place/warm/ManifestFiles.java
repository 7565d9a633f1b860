package io.marquee.place.warm;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The files that one manifest names, and the reasons why they may not be all that it needs. */
final class ManifestFiles {
  /** What a file is expected to be. */
  enum FileRole {
    /** The title's own URL: a manifest or a whole video. */
    TITLE,
    PLAYLIST,
    MEDIA,
    /** A file beside the media, which may be text of any kind. */
    DATA
  }

  /** A file, and for a playlist the HLS variables that it may import. */
  record Entry(URI address, FileRole role, Map<String, String> variables) {
    Entry(URI address, FileRole role) {
      this(address, role, Map.of());
    }
  }

  private static final int MAX_OMISSIONS = 3;

  private final List<Entry> entries = new ArrayList<>();
  private final Set<String> omissions = new LinkedHashSet<>();
  private final FileBudget budget = new FileBudget();

  void add(Entry entry) throws IOException {
    budget.spend(entry.address().toString());
    // A data: URL holds its file, so there is nothing to fetch.
    if (!"data".equalsIgnoreCase(entry.address().getScheme())) {
      entries.add(entry);
    }
  }

  void omit(String reason) {
    if (omissions.size() < MAX_OMISSIONS) {
      omissions.add(reason);
    }
  }

  List<Entry> entries() {
    return entries;
  }

  Set<String> omissions() {
    return omissions;
  }
}
