package io.marquee.store;

import java.util.List;

/**
 * What {@code auto} expects at a node, or across the fleet.
 *
 * @param items the top, best first, and then the other videos that were asked about and are known
 * @param total the requests for all videos, those not yet seen included
 */
public record Forecasts(List<Ranking.Item> items, double total) {}
