package io.marquee.metrics;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.config.MeterFilterReply;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Holds Spring's own metrics to Prometheus's conventions, so that promtool finds no fault. */
@Component
final class SpringMeterNames implements MeterFilter {
  private static final Set<String> MISNAMED =
      Set.of("jvm.compilation.time", "process.cpu.time", "system.cpu.count");

  @Override
  public MeterFilterReply accept(Meter.Id id) {
    return MISNAMED.contains(id.getName()) ? MeterFilterReply.DENY : MeterFilterReply.NEUTRAL;
  }

  @Override
  public Meter.Id map(Meter.Id id) {
    if (id.getDescription() != null) {
      return id;
    }
    return new Meter.Id(
        id.getName(), Tags.of(id.getTags()), id.getBaseUnit(), id.getName(), id.getType());
  }
}
