package io.marquee.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** A number whose unit was left off stops the start, where it would mean something tiny. */
class SettingUnitsTest {
  @ParameterizedTest
  @CsvSource({"24h, PT24H", "1.5d, PT36H", "PT2H, PT2H", "500ms, PT0.5S", "86400000, PT24H"})
  void anExpiryIsReadInItsUnit(String given, Duration meant) {
    assertThat(bind(JobSettings.class, "expiry", given).limits().expiry()).isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"24", "86400", "0", "-PT1H"})
  void anExpiryThatWouldDeleteEveryPlanIsRefused(String given) {
    assertThatThrownBy(() -> bind(JobSettings.class, "expiry", given).limits())
        .hasStackTraceContaining("marquee.jobs.expiry must be");
  }

  @Test
  void aCatalogueOfAFewBytesIsRefused() {
    assertThatThrownBy(() -> bind(CatalogueSettings.class, "max-memory", "64").maxBytes())
        .hasStackTraceContaining("marquee.catalogue.max-memory in bytes must be");
  }

  @Test
  void byDefaultThereAreNoMoreNodesThanFitInHalfOfTheState() {
    assertThat(bind(LimitSettings.class, "max-state", "48MB").limits().nodes()).isEqualTo(4096);
    assertThat(bind(LimitSettings.class, "max-state", "1GB").limits().nodes()).isEqualTo(20_000);
  }

  private static <T> T bind(Class<T> type, String name, String value) {
    return new Binder(new MapConfigurationPropertySource(Map.of("given." + name, value)))
        .bindOrCreate("given", type);
  }
}
