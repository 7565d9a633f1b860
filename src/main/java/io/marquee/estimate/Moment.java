package io.marquee.estimate;

/**
 * When a ranking is asked for.
 *
 * @param now no earlier than any request seen
 * @param earliest the time of the earliest request seen, at any node
 */
public record Moment(long now, long earliest) {}
