package io.marquee.place.replication;

/**
 * One decision of the scheme that Hermes learns from.
 *
 * @param features from {@link Measurements#features}
 * @param popular whether the video had extra copies, or was about to get one
 */
public record Example(double[] features, boolean popular, Action action) {}
