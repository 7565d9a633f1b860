package io.marquee.store;

/**
 * The requests for each video of a node or the fleet, in no particular order.
 *
 * @param span the microseconds that they were counted over
 */
public record MeasuredDemand(double[] requests, long span) {}
