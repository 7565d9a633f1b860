package io.marquee.store;

/**
 * How far the events have got: enough to tell whether an earlier answer still holds.
 *
 * @param clock the newest event time at any node
 * @param known whether the node, or for the fleet any node, has been heard of
 * @param requests the node's; or the fleet's, if it is not known. In a cluster it is approximate: a
 *     partition counts the others' views before they have been folded for good
 */
public record Watermark(long clock, boolean known, long requests) {}
