package io.marquee.cluster;

import java.util.Map;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;

/** A managed Kafka's rules for new topics, which a broker applies by the start of their names. */
public final class ManagedPolicy implements CreateTopicPolicy {
  @Override
  public void validate(RequestMetadata topic) {
    if (topic.topic().startsWith("no-segments") && topic.configs().containsKey("segment.bytes")) {
      throw new PolicyViolationException("segment.bytes may not be set");
    }
    if (topic.topic().startsWith("no-compaction") && topic.configs().containsValue("compact")) {
      throw new PolicyViolationException("this plan has no compacted topics");
    }
  }

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
