package io.marquee.place.warm;

import io.marquee.place.warm.ManifestFiles.Entry;
import io.marquee.place.warm.ManifestFiles.FileRole;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an HLS playlist refers to. Keys are left out: they belong to a viewer, not in a cache. */
final class HlsPlaylist {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("([A-Z0-9-]{1,64}+)\\s?=\\s?(?:\"([^\"]*+)\"|([^\",]*+))");

  private final ManifestFiles listing = new ManifestFiles();
  private final URI address;
  private final HlsVariables variables;
  // What the tags so far have said the next URI line is.
  private @Nullable FileRole announced;
  private boolean gap;
  private boolean hasSegments;
  private boolean ended;

  private HlsPlaylist(URI address, Map<String, String> importable) {
    this.address = address;
    this.variables = new HlsVariables(address, importable);
  }

  /** {@code importable} has the variables of the playlist that named this one. */
  static ManifestFiles list(String text, URI address, Map<String, String> importable)
      throws IOException {
    HlsPlaylist playlist = new HlsPlaylist(address, importable);
    for (String line : text.lines().map(String::strip).filter(each -> !each.isEmpty()).toList()) {
      if (line.startsWith("#EXT")) {
        playlist.readTag(line);
      } else if (!line.startsWith("#")) {
        playlist.readUri(line);
      }
    }
    if (playlist.announced != null) {
      playlist.listing.omit("a playlist ends where a URI should follow");
    } else if (playlist.hasSegments && !playlist.ended) {
      playlist.listing.omit("a playlist has no EXT-X-ENDLIST, so it is live or cut short");
    }
    return playlist.listing;
  }

  private void readUri(String line) throws IOException {
    if (!gap) {
      add(line, announced == null ? FileRole.MEDIA : announced);
    }
    announced = null;
    gap = false;
  }

  private void readTag(String line) throws IOException {
    String tag = line.split(":", 2)[0];
    Map<String, String> attributes = attributes(line);
    switch (tag) {
      case "#EXT-X-DEFINE" -> variables.define(attributes);
      case "#EXTINF" -> {
        announced = FileRole.MEDIA;
        hasSegments = true;
      }
      case "#EXT-X-STREAM-INF" -> announced = FileRole.PLAYLIST;
      case "#EXT-X-GAP" -> gap = true;
      case "#EXT-X-ENDLIST" -> ended = true;
      case "#EXT-X-PLAYLIST-TYPE" -> ended |= line.endsWith("VOD");
      case "#EXT-X-MAP", "#EXT-X-PART" -> addRequired(tag, attributes, FileRole.MEDIA);
      case "#EXT-X-I-FRAME-STREAM-INF", "#EXT-X-IMAGE-STREAM-INF" ->
          addRequired(tag, attributes, FileRole.PLAYLIST);
      case "#EXT-X-MEDIA" -> add(attributes.get("URI"), FileRole.PLAYLIST);
      case "#EXT-X-SESSION-DATA" -> add(attributes.get("URI"), FileRole.DATA);
      case "#EXT-X-SKIP" -> listing.omit("a playlist skips segments with EXT-X-SKIP");
      case "#EXT-X-DATERANGE" -> {
        if (attributes.containsKey("X-ASSET-URI") || attributes.containsKey("X-ASSET-LIST")) {
          listing.omit("left out interstitials");
        }
      }
      default -> {}
    }
    // A player refuses the whole playlist for an undefined variable, even in a key's URI.
    for (String value : attributes.values()) {
      variables.substitute(value);
    }
  }

  private void addRequired(String tag, Map<String, String> attributes, FileRole role)
      throws IOException {
    if (!attributes.containsKey("URI")) {
      throw new FetchException("an " + tag.substring(1) + " has no URI");
    }
    if (!"YES".equals(attributes.get("GAP"))) {
      add(attributes.get("URI"), role);
    }
  }

  private void add(@Nullable String reference, FileRole role) throws IOException {
    if (reference != null) {
      String file = variables.substitute(reference);
      if (file.isBlank()) {
        throw new FetchException("the playlist has an empty URI");
      }
      listing.add(new Entry(UrlResolver.resolve(address, file), role, variables.exported()));
    }
  }

  private static Map<String, String> attributes(String line) {
    Map<String, String> attributes = new HashMap<>();
    Matcher pair = ATTRIBUTE.matcher(line);
    while (line.startsWith("#EXT-X-") && pair.find()) {
      attributes.put(pair.group(1), pair.group(2) == null ? pair.group(3) : pair.group(2));
    }
    return attributes;
  }
}
