package io.marquee.guide;

/**
 * One line of an edge's log. The object and the title are hashes or numbers that stand for names.
 *
 * @param size in the capacity's unit
 */
public record EdgeRequest(
    long timeMicros, long object, long size, long title, PositionInTitle place) {}
