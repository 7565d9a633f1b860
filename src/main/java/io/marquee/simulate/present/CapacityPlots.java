package io.marquee.simulate.present;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.marquee.report.Plot;
import io.marquee.simulate.measure.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Figures against capacity. Videos and bytes never share an axis. */
public final class CapacityPlots {
  private CapacityPlots() {}

  /** For each policy that several runs swept over capacities, those runs side by side. */
  public static List<Plot> acrossRuns(List<Result> results) {
    List<Plot> plots = new ArrayList<>();
    group(results, Result::policy)
        .forEach(
            (policy, own) -> {
              for (List<Result> ofUnit : group(own, Result::capacityUnit).values()) {
                List<List<Result>> curves =
                    group(ofUnit, Result::run).values().stream()
                        .filter(run -> run.size() > 1)
                        .toList();
                if (curves.size() > 1) {
                  List<Result> points = curves.stream().flatMap(List::stream).toList();
                  String title = "Hit ratio of " + policy + " in each run";
                  plots.add(plot(title, "hit ratio", points, Result::run, Result::hitRatio));
                }
              }
            });
    return plots;
  }

  static List<Plot> withinRun(List<Result> results) {
    List<Plot> plots = new ArrayList<>();
    for (List<Result> ofUnit : group(results, Result::capacityUnit).values()) {
      if (group(ofUnit, Result::capacityLabel).size() > 1) {
        plots.add(byPolicy("Hit ratio", ofUnit, Result::hitRatio));
        plots.add(byPolicy("Byte hit ratio", ofUnit, each -> orGap(each.byteHitRatio())));
        plots.add(byPolicy("Upstream requests", ofUnit, each -> (double) each.upstreamRequests()));
        plots.add(byPolicy("Updates per video", ofUnit, each -> orGap(each.updatesPerVideo())));
      }
    }
    return plots;
  }

  static Map<String, List<Result>> group(List<Result> results, Function<Result, String> key) {
    return results.stream().collect(groupingBy(key, LinkedHashMap::new, toList()));
  }

  private static Plot byPolicy(String figure, List<Result> results, ToDoubleFunction<Result> y) {
    return plot(
        figure + " against capacity", figure.toLowerCase(Locale.ROOT), results, Result::policy, y);
  }

  private static Plot plot(
      String title,
      String figure,
      List<Result> results,
      Function<Result, String> line,
      ToDoubleFunction<Result> y) {
    Plot plot = new Plot(title, "capacity, " + results.get(0).capacityUnit(), figure).logX();
    group(results, line)
        .forEach(
            (label, points) ->
                plot.line(
                    label,
                    points.stream().mapToDouble(each -> (double) each.capacity()).toArray(),
                    points.stream().mapToDouble(y).toArray()));
    return plot;
  }

  private static double orGap(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }
}
