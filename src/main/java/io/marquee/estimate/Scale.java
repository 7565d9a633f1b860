package io.marquee.estimate;

/** What an estimator's scores measure, and which way they run down a ranking. */
public record Scale(String unit, boolean ascending) {
  public static final Scale SECONDS = new Scale("seconds", true);
  public static final Scale REQUESTS = new Scale("requests", false);
  public static final Scale DECAYED_REQUESTS = new Scale("decayed requests", false);
  public static final Scale EXPECTED_REQUESTS = new Scale("expected requests", false);
}
