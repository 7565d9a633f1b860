package io.marquee.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Programs;
import java.io.IOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** The Helm chart, rendered. */
record Chart(List<JsonNode> resources) {
  static final String FOLDER = "helm/marquee";
  static final String CLUSTER = "replicaCount=3,kafka.bootstrapServers=kafka:9092";

  /** {@code values} are as for {@code --set}. */
  static Chart rendered(String values) throws IOException, InterruptedException {
    String yaml =
        Programs.run("helm", "template", "cdn", FOLDER, "--namespace", "video", "--set", values);
    return new Chart(
        YAMLMapper.shared().readerFor(JsonNode.class).<JsonNode>readValues(yaml).readAll());
  }

  List<String> kinds() {
    return resources.stream().map(resource -> resource.path("kind").asString()).toList();
  }

  JsonNode first(String kind) {
    return resources.get(kinds().indexOf(kind));
  }

  JsonNode container() {
    return first("StatefulSet").at("/spec/template/spec/containers/0");
  }

  /** A container's variables in the first pod, resolved as Kubernetes would. */
  Map<String, String> environment(JsonNode container) {
    String pod = first("StatefulSet").at("/metadata/name").asString() + "-0";
    Map<String, String> variables = new LinkedHashMap<>();
    for (JsonNode variable : container.get("env")) {
      JsonNode secret = variable.at("/valueFrom/secretKeyRef");
      String value = variable.has("value") ? variable.get("value").stringValue() : pod;
      if (!secret.isMissingNode()) {
        assertThat(secret.get("name")).isEqualTo(first("Secret").at("/metadata/name"));
        value =
            new String(
                Base64.getDecoder()
                    .decode(
                        first("Secret").get("data").get(secret.get("key").asString()).asString()),
                UTF_8);
      }
      variables.put(
          variable.get("name").asString(),
          value.replace("$(POD_NAME)", variables.getOrDefault("POD_NAME", "unset")));
    }
    return variables;
  }
}
