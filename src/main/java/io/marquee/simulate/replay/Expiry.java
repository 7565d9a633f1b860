package io.marquee.simulate.replay;

/**
 * When a cache stops serving what it holds.
 *
 * @param ttlMicros since it was fetched
 * @param inactiveMicros since it was last requested, as in nginx's {@code inactive}
 */
public record Expiry(long ttlMicros, long inactiveMicros) {
  public static final Expiry NEVER = new Expiry(Long.MAX_VALUE, Long.MAX_VALUE);

  public boolean isNever() {
    return ttlMicros == NEVER.ttlMicros && inactiveMicros == NEVER.inactiveMicros;
  }
}
