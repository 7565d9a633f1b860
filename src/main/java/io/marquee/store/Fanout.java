package io.marquee.store;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts questions to partitions, wherever they are, for one request. */
public interface Fanout {
  int partitions();

  /** The partition that holds a video. */
  int homeOf(String video);

  /** The answers to some partitions' questions, in no particular order. */
  <A> List<A> ask(Map<Integer, Question<A>> questions);

  /** Notes that an answer is not all it should be. */
  void fallShort(String why);

  default <A> A ask(int partition, Question<A> question) {
    return ask(Map.of(partition, question)).get(0);
  }

  default <A> List<A> askAll(Question<A> question) {
    return ask(
        IntStream.range(0, partitions())
            .boxed()
            .collect(Collectors.toMap(each -> each, each -> question)));
  }

  /** Asks each partition about its own among some videos, and joins the answers. */
  default <A> List<A> askAbout(
      Collection<String> videos, Function<List<String>, Question<List<A>>> question) {
    Map<Integer, Question<List<A>>> questions = new HashMap<>();
    videos.stream()
        .collect(Collectors.groupingBy(this::homeOf))
        .forEach((partition, own) -> questions.put(partition, question.apply(own)));
    return ask(questions).stream().flatMap(List::stream).toList();
  }
}
