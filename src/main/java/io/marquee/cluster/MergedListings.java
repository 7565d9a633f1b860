package io.marquee.cluster;

import io.marquee.store.Listings;
import io.marquee.store.Question;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** The catalogue of a cluster, in which each partition has its own videos. */
record MergedListings(Supplier<ClusterRead> readings) implements Listings {
  @Override
  public List<Entry> find(Collection<String> videos) {
    ClusterRead reading = readings.get();
    return reading.inFull(reading.askAbout(videos, ReplicaQuestion.FindListings::new));
  }

  @Override
  public List<Entry> after(String after, int count) {
    return askAll(new ReplicaQuestion.ListingsAfter(after, count)).stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparing(entry -> entry.listing().video()))
        .limit(count)
        .toList();
  }

  @Override
  public Counts counts() {
    List<Counts> parts = askAll(new ReplicaQuestion.CountListings());
    return new Counts(
        parts.stream().mapToInt(Counts::listed).sum(),
        parts.stream().mapToLong(Counts::listedBytes).sum(),
        parts.stream().mapToInt(Counts::learned).sum(),
        parts.stream().mapToInt(Counts::segmentedOrZero).sum());
  }

  private <A> List<A> askAll(Question<A> question) {
    ClusterRead reading = readings.get();
    return reading.inFull(reading.askAll(question));
  }
}
