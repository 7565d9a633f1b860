package io.marquee.place.warm;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What an HLS playlist refers to. Keys are left out: they belong to a viewer, not in a cache. */
final class HlsPlaylist {
  private static final Set<String> TAGS_WITH_MEDIA =
      Set.of("#EXT-X-MAP", "#EXT-X-MEDIA", "#EXT-X-I-FRAME-STREAM-INF", "#EXT-X-IMAGE-STREAM-INF");
  private static final Pattern ATTRIBUTE = Pattern.compile("([A-Z0-9-]{1,64})=\"([^\"]*)\"");
  private static final Pattern VARIABLE = Pattern.compile("\\{\\$([\\w-]+)}");

  private HlsPlaylist() {}

  static List<URI> entries(String playlist, URI address) throws IOException {
    List<URI> entries = new ArrayList<>();
    Map<String, String> variables = new HashMap<>();
    boolean gap = false;
    for (String line : playlist.lines().map(String::strip).toList()) {
      String tag = line.split(":", 2)[0];
      String reference = null;
      if (tag.equals("#EXT-X-DEFINE")) {
        Map<String, String> attributes = attributes(line);
        variables.put(attributes.getOrDefault("NAME", ""), attributes.getOrDefault("VALUE", ""));
      } else if (tag.equals("#EXT-X-GAP")) {
        gap = true;
      } else if (TAGS_WITH_MEDIA.contains(tag)) {
        reference = attributes(line).get("URI");
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        reference = gap ? null : line;
        gap = false;
      }
      if (reference != null) {
        entries.add(Addresses.resolve(address, substitute(reference, variables)));
        Manifests.requireFew(entries);
      }
    }
    return entries;
  }

  private static Map<String, String> attributes(String line) {
    Map<String, String> attributes = new HashMap<>();
    ATTRIBUTE.matcher(line).results().forEach(pair -> attributes.put(pair.group(1), pair.group(2)));
    return attributes;
  }

  private static String substitute(String reference, Map<String, String> variables)
      throws IOException {
    StringBuilder text = new StringBuilder();
    Matcher variable = VARIABLE.matcher(reference);
    while (variable.find()) {
      String value = variables.get(variable.group(1));
      if (value == null) {
        throw new FetchException("the playlist gives no value for " + variable.group());
      }
      variable.appendReplacement(text, Matcher.quoteReplacement(value));
    }
    return variable.appendTail(text).toString();
  }
}
