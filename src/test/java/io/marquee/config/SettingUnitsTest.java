package io.marquee.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.marquee.forecast.Tuning;
import io.marquee.testing.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** A number whose unit was left off stops the start, where it would mean something tiny. */
class SettingUnitsTest {
  private static final SettingsBinder BINDER = new SettingsBinder();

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

  /** So a new one cannot be left to Boot, which would take this for 30 ms. */
  @Test
  void everyDurationNeedsItsUnit() {
    List<String> durations =
        Settings.defaults().entrySet().stream()
            .filter(setting -> setting.getValue().matches("\\d+[smhd]"))
            .map(Map.Entry::getKey)
            .toList();
    assertThat(durations).contains("marquee.period", "marquee.snapshot.max-replay");
    for (String name : durations) {
      assertThat(faultOf(name, "30")).startsWith(name + " must be a duration such as");
      assertThat(faultOf(name, 30)).as("from YAML").startsWith(name + " must be a duration");
    }
  }

  @ParameterizedTest
  @CsvSource({"1.5h, PT1H30M", "'90 S', PT1M30S", "0, PT0S", "2d, PT48H"})
  void aDurationIsReadAsOnTheCommandLine(String given, Duration meant) {
    assertThat(bind(EngineSettings.class, "lateness", given).lateness()).isEqualTo(meant);
  }

  @Test
  void springsOwnDurationsKeepTheirMeaning() {
    String name = "server.netty.idle-timeout";
    assertThat(binderOf(name, "30").bind(name, Bindable.of(Duration.class), handler()).get())
        .isEqualTo(Duration.ofMillis(30));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          period | 999ms | must be at least 1s, not '999ms'
          period | "" | must be a duration such as 90s, 30m, 6h or 2d, up to 100 years, not ''
          shards | 257 | must be a whole number from 0 to 256, not '257'
          mipd.k | many | cannot be read as integer: 'many'
          ewma.p | 1.5 | must be at most 1, not '1.5'
          ewma.p | 0 | must be at least 0.000001, not '0.0'
          ewma.p | NaN | must be at least 0.000001, not 'NaN'
          lrfu.half-life | 0 | must be longer than zero, not '0s'
          kafka.max-wait | 1m | must be less than 60s, not '1m'
          jobs.threads | 0 | must be at least 1, not '0'
          jobs.heap-share | 0 | must be above 0, not '0.0'
          limits.max-nodes | 0 | must be a whole number from 1 to 1000000, not '0'
          ingest.max-line | 63 | in bytes must be a whole number from 64 to 67108864, not '63'
          ingest.max-body | 1.5GB | cannot be read as a size such as 512MB: '1.5GB'
          """)
  void aFaultIsOneLineThatNamesTheSetting(String name, String value, String fault) {
    assertThat(faultOf("marquee." + name, value)).isEqualTo("marquee." + name + " " + fault);
  }

  @Test
  void aFractionInYamlIsNotCutToAWholeNumber() {
    assertThat(faultOf("marquee.mipd.k", 1.5))
        .isEqualTo("marquee.mipd.k must be a whole number, not '1.5'");
  }

  @Test
  void everyDefaultIsWithinItsOwnConstraints() {
    Settings.defaults().entrySet().stream()
        .filter(setting -> !setting.getValue().isEmpty())
        .forEach(setting -> bindAll(setting.getKey(), setting.getValue()));
    assertThat(bind(EngineSettings.class, "period", "30m").tuning()).isEqualTo(Tuning.DEFAULT);
  }

  private static String faultOf(String name, Object value) {
    Throwable thrown = catchThrowable(() -> bindAll(name, value));
    assertThat(thrown).as(name).isNotNull();
    return StartupFaults.explain(thrown).getMessage();
  }

  private static void bindAll(String name, Object value) {
    for (Class<?> type : Settings.records()) {
      binderOf(name, value).bindOrCreate(prefixOf(type), Bindable.of(type), handler());
    }
  }

  private static <T> T bind(Class<T> type, String name, String value) {
    return binderOf(prefixOf(type) + "." + name, value)
        .bindOrCreate(prefixOf(type), Bindable.of(type), handler());
  }

  private static Binder binderOf(String name, Object value) {
    return new Binder(new MapConfigurationPropertySource(Map.of(name, value)));
  }

  private static BindHandler handler() {
    return BINDER.apply(BindHandler.DEFAULT);
  }

  private static String prefixOf(Class<?> type) {
    return type.getAnnotation(ConfigurationProperties.class).value();
  }
}
