/**
 * The state of a service, spread over replicas by Kafka Streams.
 *
 * <p>A change is cut into a share for each partition ({@code ChangePartitioner}) and written to the
 * log in one transaction ({@code LogWriter}). Whichever replica Kafka Streams gives a partition
 * applies its shares ({@code PartitionProcessor}) and keeps them in a state store ({@code
 * PartitionJournal}). A query goes to every partition ({@code ClusterRead}), and their answers are
 * merged ({@code MergedRankings}).
 */
@NullMarked
package io.marquee.cluster;

import org.jspecify.annotations.NullMarked;
