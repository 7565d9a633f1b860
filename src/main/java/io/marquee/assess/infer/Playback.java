package io.marquee.assess.infer;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request that opens a playback, at its place in its sitting. */
final class Playback {
  private static final int MAX_FOLLOWERS = 24;

  private final List<SampledRequest> sitting;
  private final int index;
  private @Nullable List<SampledRequest> followers;

  Playback(List<SampledRequest> sitting, int index) {
    this.sitting = sitting;
    this.index = index;
  }

  List<SampledRequest> sitting() {
    return sitting;
  }

  SampledRequest opener() {
    return sitting.get(index);
  }

  /** The media asked for soon after. Behind a shared address, some are other playbacks'. */
  List<SampledRequest> followers() {
    if (followers == null) {
      followers =
          sitting.subList(index + 1, Math.min(sitting.size(), index + 1 + MAX_FOLLOWERS)).stream()
              .filter(fetch -> !fetch.isPlaylist)
              .toList();
    }
    return followers;
  }

  boolean startsSitting() {
    return index == 0;
  }

  boolean followsPlaylist() {
    return index > 0 && sitting.get(index - 1).isPlaylist;
  }

  boolean leadsToPlaylist() {
    return index + 1 < sitting.size() && sitting.get(index + 1).isPlaylist;
  }
}
