package io.marquee.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports.Binding;
import io.marquee.testing.Eventually;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.kafka.KafkaContainer;

/** The real image, alone and on Kafka. These run only where there is a Docker engine. */
@Testcontainers(disabledWithoutDocker = true)
class ImageIT {
  private static final String TOKEN = UUID.randomUUID().toString();
  private static final ImageFromDockerfile IMAGE =
      new ImageFromDockerfile().withDockerfile(Path.of("Dockerfile").toAbsolutePath());

  private final HttpClient client = HttpClient.newHttpClient();

  @Test
  void itServesAsAnotherUserThanRootAndKeepsItsJournalOnTheVolume() throws Exception {
    try (GenericContainer<?> marquee = container()) {
      marquee.start();

      assertThat(call(marquee, "/events", "{\"video\":\"a\"}")).contains("\"accepted\":1");
      assertThat(call(marquee, "/top?format=text", null)).isEqualTo("a\n");
      assertThat(marquee.execInContainer("id", "-u").getStdout()).isEqualTo("10001\n");
      assertThat(marquee.execInContainer("ls", "/data").getStdout()).contains("journal-");
    }
  }

  @Test
  void twoContainersOnKafkaAreOneService() throws Exception {
    try (Network network = Network.newNetwork();
        KafkaContainer kafka =
            onLoopback(new KafkaContainer("apache/kafka:4.1.0"), 9092)
                .withNetwork(network)
                .withListener("kafka:19092");
        GenericContainer<?> one = replica(network, "one");
        GenericContainer<?> two = replica(network, "two")) {
      kafka.start();
      one.start();
      two.start();

      Eventually.passes(() -> call(two, "/top", null));
      call(one, "/events", "{\"video\":\"a\",\"count\":2}\n{\"video\":\"b\"}");
      Eventually.passes(
          () -> assertThat(call(two, "/top?estimator=lfu&format=text", null)).isEqualTo("a\nb\n"));
    }
  }

  private static GenericContainer<?> container() {
    GenericContainer<?> container = new GenericContainer<>(IMAGE);
    return onLoopback(container, 8080)
        .withExposedPorts(8080)
        .withEnv("MARQUEE_AUTH_ADMIN_TOKEN", TOKEN)
        .waitingFor(Wait.forHealthcheck().withStartupTimeout(Duration.ofMinutes(3)));
  }

  private static <T extends GenericContainer<?>> T onLoopback(T container, int port) {
    PortBinding binding = new PortBinding(Binding.bindIp("127.0.0.1"), ExposedPort.tcp(port));
    container.withCreateContainerCmdModifier(
        create -> create.getHostConfig().withPortBindings(binding));
    return container;
  }

  private static GenericContainer<?> replica(Network network, String name) {
    return container()
        .withNetwork(network)
        .withNetworkAliases(name)
        .withEnv("MARQUEE_KAFKA_BOOTSTRAP_SERVERS", "kafka:19092")
        .withEnv("MARQUEE_KAFKA_ADVERTISED_ADDRESS", name)
        .withEnv("MARQUEE_KAFKA_SECRET", TOKEN);
  }

  private String call(GenericContainer<?> to, String path, String body) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + to.getMappedPort(8080) + path))
            .header("Authorization", "Bearer " + TOKEN);
    if (body != null) {
      request.POST(HttpRequest.BodyPublishers.ofString(body));
    }
    HttpResponse<String> response =
        client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return response.body();
  }
}
