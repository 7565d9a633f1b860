package io.marquee.forecast;

import java.util.function.ToLongFunction;

/**
 * How an engine keeps its {@link Scoreboard}.
 *
 * @param depth the largest cache that is scored, in videos
 * @param sizes the bytes of a video by id, or a negative number if unknown
 */
public record Scoring(int depth, ToLongFunction<String> sizes) {
  public static final Scoring DEFAULT = new Scoring(200, video -> -1);
}
