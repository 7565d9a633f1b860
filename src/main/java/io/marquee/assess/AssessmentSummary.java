package io.marquee.assess;

import io.marquee.assess.traffic.TrafficProfile;
import io.marquee.report.Figures;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sentences that open a report, for a reader who may read no further. */
final class AssessmentSummary {
  private static final double NEGLIGIBLE = 0.005;
  private static final double LEAST_EXTRA_DISK = 0.01;

  private final ReplayResults results;
  private final Map<String, Assessment.Option> options = new HashMap<>();
  private final AssessOptions.@Nullable Price price;

  private AssessmentSummary(ReplayResults results, AssessOptions.@Nullable Price price) {
    this.results = results;
    this.price = price;
    results.options().forEach(option -> options.put(option.name(), option));
  }

  static List<String> of(
      ReplayResults results, TrafficProfile traffic, AssessOptions.@Nullable Price price) {
    AssessmentSummary summary = new AssessmentSummary(results, price);
    int edges = results.stage.edges().count();
    // A log that does not name its clients may have no views to count.
    String views =
        traffic.views() == 0
            ? ""
            : ": %s views of %s titles"
                .formatted(Figures.count(traffic.views()), Figures.count(traffic.videos()));
    String opening =
        "In %s, %s sent %s of video to viewers%s."
            .formatted(
                DurationWords.inWords(results.totals.lastMicros() - results.totals.firstMicros()),
                edges == 1 ? "one edge" : edges + " edges",
                Figures.bytes(results.totals.whole().bytes()),
                views);
    return results.isTooShort()
        ? List.of(
            opening,
            summary.whyTooShort(),
            "So this report promises no saving: run it again on a longer log.")
        : List.of(opening, summary.today(), summary.agent(), summary.savings(), summary.limit());
  }

  /** Such as "80 GB each", or the range if the edges differ. */
  private String sizeOfDisks() {
    LongSummaryStatistics sizes =
        results.edges().stream()
            .filter(Assessment.Edge::filled)
            .mapToLong(Assessment.Edge::capacity)
            .summaryStatistics();
    boolean fitted = results.sizes.source().equals(DiskSizes.FITTED);
    String least = Figures.roughBytes((double) sizes.getMin(), fitted ? 2 : 4);
    String most = Figures.roughBytes((double) sizes.getMax(), fitted ? 2 : 4);
    return (least.equals(most) ? most : least + " to " + most)
        + (results.stage.edges().count() > 1 ? " each" : "");
  }

  private String whyTooShort() {
    return switch (results.sizes.source()) {
      case DiskSizes.GIVEN ->
          "The log is too short to fill a cache of %s, and a cache that is not full has nothing to evict."
              .formatted(Figures.roughBytes((double) results.sizes.at(0), 4));
      case DiskSizes.FITTED ->
          "The log is too short to fill the cache, which either held much from before the log began or has room for everything.";
      default -> "The log is too short to fill a cache and then judge it.";
    };
  }

  private String today() {
    Assessment.Option lru = option(PolicyComparison.LRU);
    String disks = sizeOfDisks();
    String size =
        switch (results.sizes.source()) {
          case DiskSizes.GIVEN -> "With a disk of " + disks;
          case DiskSizes.FITTED ->
              "With a disk of about " + disks + ", to judge by the hits in the log";
          default -> "With a disk of " + disks + ", which this report assumes";
        };
    Double cost = lru.monthlyCost();
    return "%s, a plain cache serves %s of that itself, and fetched %s from the origin in the last %s%s."
        .formatted(
            size,
            Figures.percent(lru.byteHitRatio()),
            Figures.bytes((double) lru.originBytes()),
            DurationWords.inWords(results.scoredMicros()),
            cost == null ? "" : " (about " + money(cost) + " a month)");
  }

  private String agent() {
    Assessment.Guided guided = Objects.requireNonNull(results.guided());
    String caveat =
        guided.understatedBy().isEmpty()
            ? ""
            : " That probably understates it: to be quick, the simulation %s."
                .formatted(String.join(", and ", guided.understatedBy()));
    if (guided.saving() < NEGLIGIBLE) {
      return "In a simulation, Marquee's agent saves nothing of note on this traffic." + caveat;
    }
    String asDisk =
        guided.extraDisk() < LEAST_EXTRA_DISK
            ? ""
            : ", which is as much as %s%d%% more disk (%s) would"
                .formatted(
                    guided.extraDiskIsAtLeast() ? "at least " : "",
                    Math.round(100 * guided.extraDisk()),
                    Figures.roughBytes((double) guided.extraDiskBytes(), 2)
                        + (results.stage.edges().count() > 1 ? " in all" : ""));
    return "In a simulation, Marquee's agent cuts that by %s on the same cache%s.%s"
        .formatted(gain(option(PolicyComparison.GUIDED)), asDisk, caveat);
  }

  private String savings() {
    Assessment.Option second = option(PolicyComparison.SECOND_REQUEST);
    Assessment.Option modern = option(PolicyComparison.MODERN);
    Assessment.Option better = second.saving() >= modern.saving() ? second : modern;
    String policy =
        better.saving() < NEGLIGIBLE
            ? "no other caching policy that was tried beats a plain cache on the same disk"
            : (better.equals(second)
                    ? "storing an object only on its second request"
                    : "a better caching policy")
                + " would cut it by "
                + gain(better)
                + " on the same disk";
    String atLeast = results.sizes.areFilled(2) ? "" : "at least ";
    return "Twice the disk would cut the origin traffic by %s%s, and %s."
        .formatted(atLeast, gain(option(PolicyComparison.MORE_DISK)), policy);
  }

  private String limit() {
    return "Even a cache that knew the future would save only about %s on that disk."
        .formatted(Figures.percent(option(PolicyComparison.BEST).saving()));
  }

  private String gain(Assessment.Option option) {
    Double before = option(PolicyComparison.LRU).monthlyCost();
    Double after = option.monthlyCost();
    return Figures.percent(option.saving())
        + (before == null || after == null ? "" : " (" + money(before - after) + " a month)");
  }

  private String money(double amount) {
    return Objects.requireNonNull(price).text(amount);
  }

  private Assessment.Option option(String name) {
    return Objects.requireNonNull(options.get(name));
  }
}
