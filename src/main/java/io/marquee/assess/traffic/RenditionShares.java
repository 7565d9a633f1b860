package io.marquee.assess.traffic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The share of the bytes that each rendition has, as far as URLs name them. */
final class RenditionShares {
  static final String UNNAMED = "not named in the URL";

  private static final int MAX_NAMES = 200;
  private static final int MAX_SHOWN = 8;
  private static final int MAX_NAME_CHARS = 24;
  private static final Pattern MEASURE =
      Pattern.compile(
          "(?<![0-9a-zA-Z])(?:\\d{3,4}p\\d{0,2}|\\d{3,4}x\\d{3,4}|\\d{3,5}k|b\\d{5,8})(?![a-zA-Z])");
  private static final Pattern IN_A_NAME =
      Pattern.compile("(?<=[-_])(?:stream\\d|v\\d|audio|low|mid|high|[1-9]\\d{1,2}0)(?=[-_])");

  private final Map<String, Double> bytesByName = new HashMap<>();

  /** The path is free of tokens. */
  void add(String path, String video, double bytes) {
    String name = name(path, video);
    boolean fits = bytesByName.size() < MAX_NAMES || bytesByName.containsKey(name);
    bytesByName.merge(fits ? name : UNNAMED, bytes, Double::sum);
  }

  /** The largest first. Those with under a hundredth of the bytes count as not named. */
  List<TrafficProfile.Rendition> shares() {
    double total = bytesByName.values().stream().mapToDouble(Double::doubleValue).sum();
    List<TrafficProfile.Rendition> shares = new ArrayList<>();
    bytesByName.entrySet().stream()
        .filter(each -> !each.getKey().equals(UNNAMED) && each.getValue() > total / 100)
        .sorted(
            Map.Entry.<String, Double>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(MAX_SHOWN)
        .forEach(
            each ->
                shares.add(new TrafficProfile.Rendition(each.getKey(), each.getValue() / total)));
    double rest = 1 - shares.stream().mapToDouble(TrafficProfile.Rendition::shareOfBytes).sum();
    if (!shares.isEmpty() && rest > 0.005) {
      shares.add(new TrafficProfile.Rendition(UNNAMED, rest));
    }
    return shares;
  }

  /**
   * A measure such as 720p; or else a short folder below the title; or a word in the file's name.
   */
  private static String name(String path, String video) {
    int at = path.indexOf(video);
    String rest = at < 0 ? path : path.substring(0, at) + path.substring(at + video.length());
    Matcher measure = MEASURE.matcher(rest);
    if (measure.find()) {
      return measure.group();
    }
    int nameStart = rest.lastIndexOf('/');
    if (at >= 0 && nameStart > at && nameStart - at <= MAX_NAME_CHARS && rest.charAt(at) == '/') {
      return rest.substring(at + 1, nameStart);
    }
    Matcher word = IN_A_NAME.matcher(rest.substring(nameStart + 1));
    return word.find() ? word.group() : UNNAMED;
  }
}
