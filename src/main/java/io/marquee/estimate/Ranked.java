package io.marquee.estimate;

/**
 * A video's entry in a ranking.
 *
 * @param video its number in {@link Videos}
 * @param key higher is more popular
 * @param lastTime its last request, which breaks ties
 */
public record Ranked(int video, double key, long lastTime) {}
