package io.marquee.metrics;

/**
 * Metrics whose series depend on the state, and so are brought up to date on the way into a scrape.
 */
public interface ScrapedMetrics {
  /** It may block. */
  void refresh();
}
