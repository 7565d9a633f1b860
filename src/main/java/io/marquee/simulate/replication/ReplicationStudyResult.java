package io.marquee.simulate.replication;

import io.marquee.simulate.replication.swarm.SchemeResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The JSON of the {@code replication} workload.
 *
 * @param learning null unless Hermes was among the policies
 */
record ReplicationStudyResult(
    List<SchemeResult> results, Workload workload, @Nullable Learning learning) {
  record Workload(long seed, double seconds, int videos, int views, double leastBitrate) {}

  /**
   * How well Hermes learned, and how its step matters.
   *
   * @param popularShare of AREN's decisions in the judged workload
   */
  record Learning(
      long trainingSeed, double popularShare, List<ClassifierAccuracy> kernels, List<Step> sweep) {}

  record Step(int d, int violations, long peakReplicaBytes, long pushedBytes) {}
}
