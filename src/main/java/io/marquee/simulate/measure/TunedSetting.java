package io.marquee.simulate.measure;

import org.jspecify.annotations.Nullable;

/**
 * The setting that the policy {@code tuned} chose at one capacity, and how {@code auto} compares.
 *
 * @param autoHitRatio null if the run has no plain {@code auto}
 * @param autoFewerMisses the share of the setting's misses that {@code auto} avoids, negative where
 *     it is behind; null without {@code auto}, or if the setting never missed
 */
public record TunedSetting(
    String capacityLabel,
    String setting,
    double hitRatio,
    @Nullable Double autoHitRatio,
    @Nullable Double autoFewerMisses) {

  public static TunedSetting of(String setting, Result tuned, @Nullable Result auto) {
    return new TunedSetting(
        tuned.capacityLabel(),
        setting,
        tuned.hitRatio(),
        auto == null ? null : auto.hitRatio(),
        auto == null || tuned.missRatio() == 0 ? null : 1 - auto.missRatio() / tuned.missRatio());
  }
}
