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
  public static final Scoring DEFAULT = new Scoring(200, (Sizes) () -> video -> -1);

  /** Sizes that can be kept as they are now. With any others, ingest must wait for scoring. */
  public interface Sizes extends ToLongFunction<String> {
    /** For any thread to read, whatever changes later. */
    ToLongFunction<String> asOfNow();

    @Override
    default long applyAsLong(String video) {
      return asOfNow().applyAsLong(video);
    }
  }

  public Scoring(int depth, ToLongFunction<String> sizes) {
    this(depth, sizes, Portion.WHOLE);
  }
}
