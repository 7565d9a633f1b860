package io.marquee.forecast;

import java.util.function.ToLongFunction;

/**
 * How an engine keeps its {@link Scoreboard}.
 *
 * @param depth the largest cache that is scored, in videos
 * @param sizes the bytes of a video by id, or a negative number if unknown
 * @param portion the videos that the engine holds, whose scores are merged with the other portions'
 */
public record Scoring(int depth, ToLongFunction<String> sizes, Portion portion) {
  public static final Scoring DEFAULT = new Scoring(200, video -> -1);

  public Scoring(int depth, ToLongFunction<String> sizes) {
    this(depth, sizes, Portion.WHOLE);
  }
}
