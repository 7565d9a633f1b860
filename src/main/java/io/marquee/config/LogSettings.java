package io.marquee.config;

import io.marquee.ingest.Mapping;
import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * How logs become views; {@link Mapping} explains most of these.
 *
 * @param maxViews the places in the table of views under way
 * @param checkMapping whether to warn of a mapping that looks wrong
 * @param fastlyServices the ids of the Fastly services that may log here; if empty, any
 */
@ConfigurationProperties("marquee.logs")
public record LogSettings(
    @DefaultValue List<String> patterns,
    @DefaultValue Map<String, String> fields,
    @DefaultValue List<String> columns,
    @DefaultValue("true") boolean cmcd,
    @DefaultValue("false") boolean keepHost,
    @DefaultValue("10m") String viewIdle,
    @DefaultValue("750000") String maxViews,
    @DefaultValue("true") boolean checkMapping,
    @DefaultValue List<String> fastlyServices) {
  public Mapping mapping() {
    return new Mapping(
        patterns,
        fields,
        columns,
        cmcd,
        keepHost,
        Durations.parsePositive("marquee.logs.view-idle", viewIdle));
  }

  public int viewCapacity() {
    return (int) Numbers.whole("marquee.logs.max-views", maxViews, 1, 500_000_000);
  }
}
