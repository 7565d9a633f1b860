package io.marquee.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Broker;
import io.marquee.testing.Eventually;
import io.marquee.testing.Jar;
import io.marquee.testing.RunningService;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The long form of {@link ClusterIT}'s faults. It prints how long each recovery took. */
@Tag("experiment")
class ClusterFaultsIT {
  private static final int KILLS = 4;
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";

  @Test
  void repeatedKillsAMoveAndTheLossOfEveryDiskLoseAndDoubleNothing() throws Exception {
    try (Replicas replicas = new Replicas(3, "--marquee.snapshot.max-replay=1s")) {
      Senders senders = new Senders(replicas, "faults");
      for (int kill = 0; kill < KILLS; kill++) {
        replicas.kill(replicas.busiest());
        long start = System.nanoTime();
        replicas.awaitEveryReplicaAnswers();
        System.out.printf("full answers %.1f s after a kill%n", (System.nanoTime() - start) / 1e9);
        senders.awaitMore();
        RunningService added = replicas.add();
        if (kill == 0) {
          Eventually.until(() -> added.metric("marquee_cluster_held_partitions") > 0);
        }
      }

      RunningService leaving = replicas.busiest();
      replicas.running.remove(leaving);
      leaving.stop();
      long start = System.nanoTime();
      replicas.awaitEveryReplicaAnswers();
      System.out.printf(
          "full answers %.1f s after a shutdown%n", (System.nanoTime() - start) / 1e9);
      assertThat(leaving.log()).doesNotContain("ERROR", Replicas.TOKEN);
      leaving.close();
      senders.awaitMore();
      senders.finish();

      JsonNode before = Replicas.fullAnswer(replicas.get(0), "/top?node=faults");
      while (!replicas.running.isEmpty()) {
        replicas.kill(replicas.get(0));
      }
      assertThat(Replicas.fullAnswer(replicas.add(), "/top?node=faults")).isEqualTo(before);
    }
  }

  @Test
  void kafkasOwnSecuritySettingsPassThroughAndALargeBodyIsOneTransaction() throws Exception {
    String listeners =
        """
        listener.security.protocol.map=PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT
        inter.broker.listener.name=PLAINTEXT
        sasl.enabled.mechanisms=PLAIN
        sasl.mechanism.inter.broker.protocol=PLAIN
        listener.name.plaintext.plain.sasl.jaas.config=%s username="u" password="right-word" user_u="right-word";
        """
            .formatted(LOGIN);
    try (Broker broker = new Broker(listeners)) {
      Jar.Outcome refused = Jar.run(signingIn(broker, "wrong-word"));
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("Authentication failed").doesNotContain("wrong-word");

      try (RunningService replica =
          new RunningService(signingIn(broker, "right-word")).awaitReady()) {
        assertThat(replica.post("/events", "{\"video\":\"a\"}").statusCode()).isEqualTo(200);
        assertThat(Replicas.fullAnswer(replica, "/top").at("/items/0/video").asString())
            .isEqualTo("a");
        assertThat(replica.log()).doesNotContain("right-word");
        assertTakesALargeBody(replica);
      }
    }
  }

  private static void assertTakesALargeBody(RunningService replica) {
    String body = Senders.batch().repeat(130_000);
    assertThat(body.length()).isGreaterThan(128_000_000);
    assertThat(replica.post("/events?node=large", body).body()).contains("\"accepted\":6500000");
    assertThat(Replicas.fullAnswer(replica, "/top?estimator=lfu&node=large").get("items"))
        .allSatisfy(item -> assertThat(item.get("score").asInt()).isEqualTo(130_000));
  }

  private static String[] signingIn(Broker broker, String password) {
    return new String[] {
      broker.setting(),
      "--marquee.kafka.properties.security.protocol=SASL_PLAINTEXT",
      "--marquee.kafka.properties.sasl.mechanism=PLAIN",
      "--marquee.kafka.properties.sasl.jaas.config=%s username=\"u\" password=\"%s\";"
          .formatted(LOGIN, password)
    };
  }
}
