package io.marquee.assess.infer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Proposes patterns. Examples that hold their id at the same place are lined up, and each part of
 * the URL around it is written both narrowly and loosely. Which fits is left to the examples.
 */
final class PatternCandidates {
  /** An example's URL, cut around one place that holds its id. */
  private record Cut(
      List<String> before, String head, String id, String tail, List<String> after, String key) {
    String form(boolean byFirstFolder) {
      String first = before.size() > 1 ? before.get(1) : id.substring(0, id.indexOf('/', 1) + 1);
      return String.join(
          "\n",
          key + before.size() + " " + names(id).size() + " " + after.size() + id.startsWith("/"),
          RegexGeneraliser.outline(head),
          RegexGeneraliser.outline(tail),
          after.isEmpty() ? type(tail) : "",
          byFirstFolder ? first : "");
    }
  }

  private static final int MAX_PLACES = 4;
  private static final int MAX_GROUPS = 40;

  /** Patterns that need no guess about the titles outside the sample. */
  final Set<String> safe = new LinkedHashSet<>();

  /** Patterns that take the title to end at the first mark of some kind, or one digit after it. */
  final Set<String> speculative = new LinkedHashSet<>();

  PatternCandidates(List<LabelledUrl> examples) {
    Map<String, List<Cut>> groups = new LinkedHashMap<>();
    for (LabelledUrl example : examples) {
      for (Cut cut : cuts(example)) {
        groups.computeIfAbsent(cut.form(false), form -> new ArrayList<>()).add(cut);
        groups.computeIfAbsent(cut.form(true) + ".", form -> new ArrayList<>()).add(cut);
      }
    }
    long titles =
        examples.stream().map(LabelledUrl::id).filter(id -> !id.isEmpty()).distinct().count();
    groups.values().stream()
        .filter(group -> titles < 3 || column(group, Cut::id).size() > 1 || isRare(group, examples))
        .sorted(Comparator.comparingInt(group -> -column(group, Cut::id).size()))
        .limit(MAX_GROUPS)
        .forEach(this::propose);
  }

  /** A form that one title alone has is worth a pattern only if it is not just that title's. */
  private static boolean isRare(List<Cut> group, List<LabelledUrl> examples) {
    return group.get(0).id().startsWith("/") && group.size() < examples.size() / 100;
  }

  private void propose(List<Cut> group) {
    Cut first = group.get(0);
    if (!first.key().isEmpty()) {
      proposeForQuery(group);
      return;
    }
    for (boolean listNumbers : new boolean[] {false, true}) {
      String head = RegexGeneraliser.ofTexts(column(group, Cut::head), listNumbers, false);
      String tail = RegexGeneraliser.ofTexts(column(group, Cut::tail), listNumbers, true);
      for (String lead : leads(group, head)) {
        for (String end : ends(group)) {
          safe.add(lead + ")" + tail + end);
          safe.add(tail.isEmpty() ? lead + ")" + end : lead + "?)" + tail + end);
        }
        if (!first.tail().isEmpty() && UrlWords.isBoundary("w" + first.tail(), 1)) {
          speculative.add(lead + "?)" + RegexGeneraliser.literal(first.tail().substring(0, 1)));
        } else if (!first.tail().isEmpty() && first.after().isEmpty()) {
          speculative.add(lead + "[-_]\\d)" + tail + "$");
        }
      }
    }
  }

  private void proposeForQuery(List<Cut> group) {
    String value =
        RegexGeneraliser.literal(group.get(0).key())
            + RegexGeneraliser.ofTexts(column(group, Cut::head), false, false)
            + "([^&]+)"
            + RegexGeneraliser.ofTexts(column(group, Cut::tail), false, true);
    safe.add("[?&]" + value);
    safe.add(
        "^" + folders(group, Cut::before, group.get(0).before().size()) + "\\?(?:.*&)?" + value);
  }

  /** Each way to write the pattern up to the end of the id, with its group left open. */
  private static Set<String> leads(List<Cut> group, String head) {
    Cut first = group.get(0);
    int count = first.before().size();
    String mark = first.id().startsWith("/") ? "" : "/";
    List<String> starts = new ArrayList<>();
    starts.add("^" + folders(group, Cut::before, count));
    starts.add("^" + folders(group, Cut::before, Math.min(count, 2)) + anyFolders(count - 2));
    starts.add("^" + anyFolders(count - 1));
    String nearest = name(column(group, cut -> cut.before().get(count - 1)), group);
    if (count > 2 && !nearest.equals(RegexGeneraliser.ANY_NAME)) {
      starts.add("/" + nearest);
    }
    if (count > 1) {
      starts.add("");
    }
    int names = names(first.id()).size();
    String narrow = folders(group, cut -> names(cut.id()), names - 1);
    List<String> ids = new ArrayList<>();
    ids.add(narrow + (names > 1 ? "/" : "") + RegexGeneraliser.ANY_NAME);
    ids.add(mark.isEmpty() ? ("/" + RegexGeneraliser.ANY_NAME).repeat(names - 1) : ids.get(0));
    if (count == 1 && mark.isEmpty()) {
      ids.add(folders(group, cut -> names(cut.id()), Math.min(names - 1, 2)) + "/.+");
    }
    Set<String> leads = new LinkedHashSet<>();
    starts.forEach(start -> ids.forEach(id -> leads.add(start + mark + head + "(" + id)));
    return leads;
  }

  /** Each way to write what follows the name that the id ends in. */
  private static List<String> ends(List<Cut> group) {
    int count = group.get(0).after().size();
    if (count == 0) {
      return List.of("$");
    }
    Set<String> types = column(group, cut -> type(cut.after().get(count - 1)));
    String type =
        types.contains("") ? "" : "\\." + RegexGeneraliser.oneOf(types.stream().sorted().toList());
    String next = count > 1 ? name(column(group, cut -> cut.after().get(0)), group) : "";
    String file = "/" + RegexGeneraliser.ANY_NAME + type + "$";
    return List.of(
        "/",
        next.isEmpty() ? "/" : "/" + next + "/",
        "/.*" + type + (type.isEmpty() ? "" : "$"),
        anyFolders(count - 1) + file);
  }

  /** The first {@code count} of some names, joined. In a path's list, the first name is empty. */
  private static String folders(List<Cut> group, Function<Cut, List<String>> names, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> name(column(group, cut -> names.apply(cut).get(i)), group))
        .collect(Collectors.joining("/"));
  }

  /** One title's code, or one viewer's, is never written out. */
  private static String name(Set<String> values, List<Cut> group) {
    String value = values.iterator().next();
    boolean fixed =
        UrlWords.isReadable(value)
            || (column(group, Cut::id).size() > 1 && !UrlWords.isOpaque(value));
    return values.size() == 1 && fixed
        ? RegexGeneraliser.literal(value)
        : RegexGeneraliser.ANY_NAME;
  }

  private static String anyFolders(int count) {
    String folder = "/" + RegexGeneraliser.ANY_NAME;
    return count > 3 ? "(?:" + folder + "){" + count + "}" : folder.repeat(Math.max(count, 0));
  }

  private static Set<String> column(List<Cut> group, Function<Cut, String> part) {
    return group.stream().map(part).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static List<Cut> cuts(LabelledUrl example) {
    List<Cut> cuts = new ArrayList<>();
    String target = example.target();
    String id = example.id();
    int at = id.isEmpty() ? -1 : target.indexOf(id);
    for (; at >= 0 && cuts.size() < MAX_PLACES; at = target.indexOf(id, at + 1)) {
      if (at + id.length() <= example.path().length()) {
        cuts.add(inPath(example.path(), id, at));
      } else if (at > example.path().length()) {
        inQuery(example, at).ifPresent(cuts::add);
      }
    }
    return cuts;
  }

  private static Cut inPath(String path, String id, int at) {
    int nameStart = id.startsWith("/") ? at : path.lastIndexOf('/', at) + 1;
    int nameEnd = endOf(path, '/', at + id.length());
    return new Cut(
        names(path.substring(0, id.startsWith("/") ? at : nameStart - 1)),
        path.substring(nameStart, at),
        id,
        path.substring(at + id.length(), nameEnd),
        nameEnd == path.length() ? List.of() : names(path.substring(nameEnd + 1)),
        "");
  }

  private static Optional<Cut> inQuery(LabelledUrl example, int at) {
    String target = example.target();
    int keyStart = Math.max(target.lastIndexOf('&', at), example.path().length()) + 1;
    int valueStart = target.indexOf('=', keyStart) + 1;
    if (valueStart == 0 || valueStart > at) {
      return Optional.empty();
    }
    int end = at + example.id().length();
    return Optional.of(
        new Cut(
            names(example.path()),
            target.substring(valueStart, at),
            example.id(),
            target.substring(end, endOf(target, '&', end)),
            List.of(),
            target.substring(keyStart, valueStart)));
  }

  private static int endOf(String text, char mark, int from) {
    int end = text.indexOf(mark, from);
    return end < 0 ? text.length() : end;
  }

  private static List<String> names(String path) {
    return List.of(path.split("/", -1));
  }

  private static String type(String name) {
    String type = name.substring(name.lastIndexOf('.') + 1);
    return name.contains(".") && RegexGeneraliser.TYPE.matcher(type).matches() ? type : "";
  }
}
