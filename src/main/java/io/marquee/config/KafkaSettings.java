package io.marquee.config;

import io.marquee.cluster.ClusterSettings;
import io.marquee.input.BadInputException;
import io.marquee.store.Durability;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.hibernate.validator.constraints.Range;
import org.hibernate.validator.constraints.time.DurationMax;
import org.hibernate.validator.constraints.time.DurationMin;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * The settings of a cluster. {@link ClusterSettings} explains most of them. A standalone service
 * does not read them, and so is not stopped by a wrong one.
 *
 * @param advertisedAddress the host, or host and port, at which other replicas reach this one
 */
@Lazy
@ConfigurationProperties(KafkaSettings.PREFIX)
public record KafkaSettings(
    @DefaultValue List<String> bootstrapServers,
    @DefaultValue("") String advertisedAddress,
    @DefaultValue("") String secret,
    @DefaultValue("marquee") String name,
    @DefaultValue("6") @Range(min = 1, max = 1024) int partitions,
    @DefaultValue("-1") @Range(min = -1, max = Short.MAX_VALUE) int replicationFactor,
    @DefaultValue("1") @Range(max = 16) int standbys,
    @DefaultValue("2s") @DurationMin(seconds = 1) @DurationMax(seconds = 60, inclusive = false)
        Duration maxWait,
    @DefaultValue("5m") Duration rejoinWait,
    @DefaultValue Map<String, String> properties) {
  public static final String PREFIX = "marquee.kafka";

  private static final Pattern ADDRESS =
      Pattern.compile("([A-Za-z0-9.-]+|\\[[0-9A-Fa-f:]+])(:\\d{1,5})?");

  /** Holds when the service is a replica in a cluster. */
  public static class Present implements Condition {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata bean) {
      return Binder.get(context.getEnvironment())
          .bind(PREFIX + ".bootstrap-servers", Bindable.listOf(String.class))
          .orElse(List.of())
          .stream()
          .anyMatch(server -> !server.isBlank());
    }
  }

  public static final class Absent extends Present {
    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata bean) {
      return !super.matches(context, bean);
    }
  }

  /** {@code listening} is null for every address. */
  public ClusterSettings forCluster(Durability storage, @Nullable InetAddress listening) {
    boolean loopback = listening != null && listening.isLoopbackAddress();
    require(
        loopback || !(advertisedAddress.isBlank() || secret.isBlank()),
        "advertised-address and marquee.kafka.secret are needed, since server.address is not loopback");
    require(
        advertisedAddress.isBlank() || ADDRESS.matcher(advertisedAddress.strip()).matches(),
        "advertised-address must be a host, or a host and port such as marquee-1:8080");
    require(secret.strip().matches("[ -~]*"), "secret must be printable ASCII");
    require(
        name.matches("[A-Za-z0-9][A-Za-z0-9.-]{0,99}"),
        "name must be letters, digits, dots and dashes");
    return new ClusterSettings(
        String.join(",", bootstrapServers),
        name,
        partitions,
        replicationFactor,
        standbys,
        storage.keep(),
        maxWait,
        storage.longestReplay(),
        storage.folder(),
        secret.isBlank() ? null : secret.strip(),
        properties,
        rejoinWait);
  }

  /** This replica's host and port, once it is listening. */
  public String address(@Nullable InetAddress listening, int port) {
    String given = advertisedAddress.strip();
    if (given.isEmpty()) {
      String host = Objects.requireNonNull(listening).getHostAddress();
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
    return given.matches(".*:\\d+") ? given : given + ":" + port;
  }

  /** Never shows the secret, or Kafka's passwords. */
  @Override
  public String toString() {
    return "KafkaSettings";
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(PREFIX + "." + otherwise);
    }
  }
}
