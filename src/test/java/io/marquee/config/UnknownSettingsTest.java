package io.marquee.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class UnknownSettingsTest {
  private final UnknownSettings settings =
      new UnknownSettings(
          List.of(
              EngineSettings.class, StorageSettings.class, LogSettings.class, KafkaSettings.class));

  @ParameterizedTest
  @CsvSource({
    "marquee.perod, did you mean marquee.period?",
    "marquee.journal-keep, did you mean marquee.journal.keep?",
    "data-dir, did you mean marquee.data-dir?",
    "server.prot, did you mean server.port?",
    "marquee.nothing.like.it, is ignored.",
    "marquee.dataDir,",
    "marquee.logs.patterns[0],",
    "marquee.kafka.properties.security.protocol,",
    "server.ssl.certificate,"
  })
  void aFlag(String name, String warning) {
    assertWarns(
        settings.in(List.of(new SimpleCommandLinePropertySource("--" + name + "=1"))), warning);
  }

  @ParameterizedTest
  @CsvSource({
    "MARQUEE_PEROD, did you mean marquee.period?",
    "MARQUEE_DATA_DIR,",
    "MARQUEE_DATADIR,",
    "MARQUEE_LOGS_PATTERNS_0,",
    "MARQUEE_TOKEN,",
    "MARQUEE_PORT,",
    "MARQUEE_SERVICE_HOST,"
  })
  void aVariable(String name, String warning) {
    var variables = new SystemEnvironmentPropertySource("variables", Map.of(name, "1"));
    assertWarns(settings.in(List.of(variables)), warning);
  }

  @Test
  void aLineOfAFile() {
    var file = new MapPropertySource("file", Map.of("marquee.mipd.kk", "1", "period", "1h"));
    assertWarns(settings.in(List.of(file)), "did you mean marquee.mipd.k?");
  }

  private static void assertWarns(List<String> warnings, String end) {
    assertThat(warnings).hasSize(end == null ? 0 : 1).allMatch(warning -> warning.endsWith(end));
  }
}
