package io.marquee.store;

import io.marquee.ingest.Listing;
import java.util.Collection;
import java.util.List;

/** What can be asked of the catalogue. Every call may block. */
public interface Listings {
  /**
   * What is known of one video.
   *
   * @param listing as it was given; if it was not, one with nothing but the id
   * @param size as listed, or else as learned from events, or else {@link Event#UNKNOWN}
   */
  record Entry(Listing listing, long size) {}

  /** How many videos are listed, the heap that this takes, and how many have a learned size. */
  record Counts(int listed, long listedBytes, int learned) {}

  /** Those of some videos that are listed or have a learned size. */
  List<Entry> find(Collection<String> videos);

  /** Up to {@code count} listed videos whose ids follow {@code after}, in order of id. */
  List<Entry> after(String after, int count);

  Counts counts();
}
