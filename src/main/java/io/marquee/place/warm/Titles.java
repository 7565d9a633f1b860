package io.marquee.place.warm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.BadInputException;
import io.marquee.place.fill.FillResult;
import io.marquee.place.request.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what to warm. */
public final class Titles {
  private Titles() {}

  /** The titles in a fill plan, in a job that holds one, or in a list of URLs. */
  public static List<Title> read(byte[] file, @Nullable String node) {
    String text = new String(file, UTF_8).replace("\uFEFF", "");
    if (text.stripLeading().startsWith("{")) {
      return fromPlan(Value.parse(file), node);
    }
    if (node != null) {
      throw new BadInputException("a list of URLs has no nodes to choose from");
    }
    return fromList(text.lines().map(String::strip).toList());
  }

  private static List<Title> fromPlan(Value document, @Nullable String node) {
    Value plan = document.field("result").or(document, result -> result);
    if (plan.field("add").isAbsent()) {
      throw new BadInputException(
          "this is not a finished fill plan, as it has no add list; make one with plan --json");
    }
    List<Value> additions = plan.field("add").list();
    List<String> nodes = nodesOf(plan.field("nodes").or(List.<Value>of(), Value::list));
    if (nodes.isEmpty() && node == null) {
      return additions.stream().map(Titles::title).toList();
    }
    List<String> named = nodes.isEmpty() ? nodesOf(additions) : nodes;
    if (named.isEmpty() && !additions.isEmpty()) {
      throw new BadInputException("this plan has no nodes to choose from");
    }
    String chosen = named.isEmpty() ? node : FillResult.chooseNode(node, named);
    return additions.stream()
        .filter(entry -> entry.field("node").id().equals(chosen))
        .map(Titles::title)
        .toList();
  }

  private static List<String> nodesOf(List<Value> entries) {
    return entries.stream()
        .map(entry -> entry.field("node"))
        .filter(node -> !node.isAbsent())
        .map(Value::id)
        .distinct()
        .toList();
  }

  private static Title title(Value entry) {
    Value url = entry.field("url");
    return new Title(entry.field("video").id(), url.isAbsent() ? null : url.text());
  }

  private static List<Title> fromList(List<String> lines) {
    List<Title> titles = new ArrayList<>();
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1);
      if (line.indexOf('\uFFFD') >= 0) {
        throw new BadInputException("line " + number + " is not UTF-8; save the list as UTF-8");
      }
      if (line.matches("(?i)(/|https?://).*")) {
        titles.add(new Title(line, line));
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        throw new BadInputException(
            "line %d must be a URL, or a path that starts with /, not %s"
                .formatted(number, BadInputException.quote(line)));
      }
    }
    return titles;
  }
}
