package io.marquee.cluster;

import io.marquee.cluster.partition.Partition;
import io.marquee.cluster.partition.PartitionPlans;
import io.marquee.store.Changes;
import io.marquee.store.DemandSource;
import io.marquee.store.Listings;
import io.marquee.store.Question;
import io.marquee.store.RecentKeys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A question about what else a partition keeps than demand: keys, the catalogue and plans.
 *
 * @param <A> the answer
 */
sealed interface ReplicaQuestion<A> extends Question<A> {
  A answer(Partition partition);

  @Override
  default A answer(DemandSource partition) {
    return answer((Partition) partition);
  }

  record Key(RecentKeys.Key key) implements ReplicaQuestion<Changes.Result> {
    @Override
    public Changes.Result answer(Partition partition) {
      return partition.intake().keys().resultOf(key);
    }
  }

  record FindListings(List<String> videos) implements ReplicaQuestion<List<Listings.Entry>> {
    @Override
    public List<Listings.Entry> answer(Partition partition) {
      return partition.intake().catalogue().find(videos);
    }
  }

  record ListingsAfter(String after, int count) implements ReplicaQuestion<List<Listings.Entry>> {
    @Override
    public List<Listings.Entry> answer(Partition partition) {
      return partition.intake().catalogue().after(after, count);
    }
  }

  record CountListings() implements ReplicaQuestion<Listings.Counts> {
    @Override
    public Listings.Counts answer(Partition partition) {
      return partition.intake().catalogue().counts();
    }
  }

  /** The done plan with this id; or for null all of them, without their outcomes. */
  record Plans(@Nullable String id) implements ReplicaQuestion<List<PartitionPlans.Plan>> {
    @Override
    public List<PartitionPlans.Plan> answer(Partition partition) {
      return id == null ? partition.plans().list() : partition.plans().find(id);
    }
  }
}
