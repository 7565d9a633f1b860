package io.marquee.place.replication;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What to do with a video's number of copies. */
public enum Action {
  INCREASE,
  KEEP,
  DECREASE;

  static Action between(int copiesNow, int copiesAdvised) {
    if (copiesAdvised == copiesNow) {
      return KEEP;
    }
    return copiesAdvised > copiesNow ? INCREASE : DECREASE;
  }

  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
