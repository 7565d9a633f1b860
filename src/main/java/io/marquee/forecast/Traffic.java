package io.marquee.forecast;

/** An amount of traffic, measured both ways. Bytes are zero where nothing tells them. */
public record Traffic(double views, double bytes) {
  public static final Traffic NONE = new Traffic(0, 0);

  public Traffic plus(Traffic other) {
    return new Traffic(views + other.views, bytes + other.bytes);
  }
}
