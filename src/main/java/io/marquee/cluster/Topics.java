package io.marquee.cluster;

import io.marquee.input.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * What the cluster's log turned out to be. Once it exists, its partitions are fixed.
 *
 * @param logId which Kafka chose at random, and tells only to its own clients
 */
record Topics(int partitions, String logId) {
  private static final int ATTEMPTS = 50;
  private static final long PAUSE_MILLIS = 200;

  /**
   * Creates whichever topics are missing.
   *
   * @throws BadInputException if Kafka cannot be reached within a minute, or refuses
   */
  static Topics prepare(ClusterSettings settings) throws InterruptedException {
    try (Admin admin = Admin.create(settings.client(Map.of(), Map.of()))) {
      describeOrCreate(admin, settings.eventsTopic(), settings);
      TopicDescription log = describeOrCreate(admin, settings.logTopic(), settings);
      return new Topics(log.partitions().size(), log.topicId().toString());
    } catch (ExecutionException | KafkaException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new BadInputException(
          "cannot use Kafka at marquee.kafka.bootstrap-servers, %s: %s"
              .formatted(
                  settings.bootstrapServers(),
                  cause instanceof RetriableException ? "it does not answer" : cause.getMessage()));
    }
  }

  private static TopicDescription describeOrCreate(
      Admin admin, String name, ClusterSettings settings)
      throws ExecutionException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      try {
        return Objects.requireNonNull(
            admin.describeTopics(List.of(name)).allTopicNames().get().get(name));
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || attempt == ATTEMPTS) {
          throw e;
        }
      }
      create(admin, name, settings);
      Thread.sleep(PAUSE_MILLIS);
    }
  }

  private static void create(Admin admin, String name, ClusterSettings settings)
      throws ExecutionException, InterruptedException {
    NewTopic topic =
        new NewTopic(name, settings.partitions(), (short) settings.replicationFactor())
            .configs(
                Map.of(
                    "cleanup.policy",
                    "delete",
                    "retention.ms",
                    Long.toString(settings.retention().toMillis())));
    try {
      admin.createTopics(List.of(topic)).all().get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
  }
}
