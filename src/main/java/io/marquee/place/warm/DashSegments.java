package io.marquee.place.warm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.w3c.dom.Element;

/** The files of one DASH representation, relative to its base URL. */
final class DashSegments {
  private static final Pattern IDENTIFIER =
      Pattern.compile("\\$(RepresentationID|Bandwidth|Number|Time|)(?:%0(\\d{1,2})d)?\\$");

  private final Element representation;
  // The elements that describe its segments, nearest first; each inherits from the next.
  private final List<Element> descriptions;
  private final List<String> files = new ArrayList<>();

  private DashSegments(List<Element> levels, String kind) {
    representation = levels.get(0);
    descriptions = levels.stream().flatMap(level -> Xml.children(level, kind).stream()).toList();
  }

  /**
   * Lists the files.
   *
   * @param levels the representation, its adaptation set and its period
   * @param seconds the period's length, or NaN if it has no end
   */
  static List<String> of(List<Element> levels, double seconds) throws IOException {
    for (Element level : levels) {
      if (!Xml.children(level, "SegmentTemplate").isEmpty()) {
        return new DashSegments(levels, "SegmentTemplate").fromTemplate(seconds);
      }
      if (!Xml.children(level, "SegmentList").isEmpty()) {
        return new DashSegments(levels, "SegmentList").fromList();
      }
    }
    // One file, read by byte ranges.
    List<String> files = new DashSegments(levels, "SegmentBase").withInitialization();
    files.add("");
    return files;
  }

  private List<String> withInitialization() {
    children("Initialization").forEach(element -> files.add(element.getAttribute("sourceURL")));
    return files;
  }

  private List<String> fromList() {
    withInitialization();
    children("SegmentURL").forEach(element -> files.add(element.getAttribute("media")));
    return files;
  }

  private List<String> fromTemplate(double seconds) throws IOException {
    withInitialization();
    if (!attribute("initialization", "").isEmpty()) {
      files.add(expand(attribute("initialization", ""), 0, 0));
    }
    long offset = number("presentationTimeOffset", 0);
    double end = offset + seconds * number("timescale", 1);
    long number = number("startNumber", 1);
    List<Element> timelines = children("SegmentTimeline");
    if (timelines.isEmpty()) {
      long duration = number("duration", 0);
      long count =
          attribute("endNumber", "").isEmpty()
              ? (duration == 0 ? 1 : countUntil(end, offset, duration))
              : number("endNumber", 0) - number + 1;
      addRun(number, offset, duration, count);
      return files;
    }
    List<Element> runs = Xml.children(timelines.get(0), "S");
    long time = 0;
    for (int i = 0; i < runs.size(); i++) {
      time = number(runs.get(i), "t", time);
      long duration = number(runs.get(i), "d", 0);
      long repeats = number(runs.get(i), "r", 0);
      double until = i + 1 < runs.size() ? number(runs.get(i + 1), "t", time) : end;
      long count = repeats < 0 ? countUntil(until, time, duration) : Math.addExact(repeats, 1);
      addRun(number, time, duration, count);
      number += count;
      time += count * duration;
    }
    return files;
  }

  private void addRun(long number, long time, long duration, long count) throws IOException {
    String media = attribute("media", "");
    for (long i = 0; i < count; i++) {
      files.add(expand(media, number + i, time + i * duration));
      Manifests.requireFew(files);
    }
  }

  private static long countUntil(double end, long time, long duration) throws IOException {
    if (Double.isNaN(end)) {
      throw new FetchException("the manifest has no end, as for a live stream");
    }
    return (long) Math.ceil((end - time) / duration - 1e-9);
  }

  private String expand(String template, long number, long time) {
    return IDENTIFIER
        .matcher(template)
        .replaceAll(identifier -> Matcher.quoteReplacement(value(identifier, number, time)));
  }

  private String value(MatchResult identifier, long number, long time) {
    String value =
        switch (identifier.group(1)) {
          case "RepresentationID" -> representation.getAttribute("id");
          case "Bandwidth" -> representation.getAttribute("bandwidth");
          case "Number" -> Long.toString(number);
          case "Time" -> Long.toString(time);
          default -> "$";
        };
    int width = identifier.group(2) == null ? 0 : Integer.parseInt(identifier.group(2));
    return "0".repeat(Math.max(0, width - value.length())) + value;
  }

  private List<Element> children(String name) {
    return descriptions.stream()
        .map(description -> Xml.children(description, name))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private String attribute(String name, String fallback) {
    return descriptions.stream()
        .filter(description -> description.hasAttribute(name))
        .map(description -> description.getAttribute(name).strip())
        .findFirst()
        .orElse(fallback);
  }

  private long number(String name, long fallback) {
    return Long.parseLong(attribute(name, Long.toString(fallback)));
  }

  private static long number(Element element, String name, long fallback) {
    return element.hasAttribute(name)
        ? Long.parseLong(element.getAttribute(name).strip())
        : fallback;
  }
}
