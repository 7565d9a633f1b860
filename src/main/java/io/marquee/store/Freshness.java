package io.marquee.store;

/**
 * How current the events behind an answer are.
 *
 * @param empty whether the service has counted no request yet
 * @param clock the newest event time at any node
 * @param lastRequest the newest request of the node, or fleet, that was asked about
 */
public record Freshness(boolean empty, long clock, long lastRequest) {}
