package io.marquee.service;

import io.marquee.event.Event;
import io.marquee.ingest.Listing;
import io.marquee.store.Listings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * One job's view of the catalogue. In a cluster each look-up is a round of calls, so the videos
 * that are expected are fetched together, and once. Thread-safe.
 */
final class CatalogueLookups {
  private final Listings listings;
  private final Set<String> expected = new HashSet<>();
  private final Map<String, Listings.Entry> fetched = new HashMap<>();

  CatalogueLookups(Listings listings) {
    this.listings = listings;
  }

  synchronized void expect(String video) {
    if (!fetched.containsKey(video)) {
      expected.add(video);
    }
  }

  /** An entry with no size, for a video that the catalogue does not have. */
  synchronized Listings.Entry find(String video) {
    if (!fetched.containsKey(video)) {
      expected.add(video);
      listings.find(expected).forEach(entry -> fetched.put(entry.listing().video(), entry));
      expected.forEach(each -> fetched.computeIfAbsent(each, CatalogueLookups::blank));
      expected.clear();
    }
    return Objects.requireNonNull(fetched.get(video));
  }

  private static Listings.Entry blank(String video) {
    return new Listings.Entry(new Listing(video, Event.UNKNOWN, null, null), Event.UNKNOWN);
  }
}
