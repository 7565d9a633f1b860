package io.marquee.place.replication;

import io.marquee.input.Durations;
import io.marquee.place.request.Live;
import io.marquee.report.Figures;
import java.time.Duration;

/** Applies the {@link ForecastRule}, and shows its working. */
record RuleAdviser(ForecastRule rule, Duration horizon) implements Adviser {
  @Override
  public Recommendation advise(ReplicatedVideo title, Live.Outlook outlook) {
    double needed = outlook.upper() * title.bitsPerView() / ReplicationLimits.seconds(horizon);
    return new Recommendation(
        rule.copiesFor(needed),
        "up to %s requests in %s need %s, and a copy carries %s"
            .formatted(
                Figures.count(outlook.upper()),
                Durations.format(horizon),
                Bandwidth.format(needed),
                Bandwidth.format(rule.cacheBandwidth() * rule.utilisation())));
  }
}
