package io.marquee.simulate;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;
import io.marquee.job.Work;
import io.marquee.simulate.replication.ReplicationStudy;
import io.marquee.simulate.scenario.Scenario;
import io.marquee.simulate.scenario.Setting;
import io.marquee.simulate.scenario.TunedGrid;
import io.marquee.simulate.workload.Workloads;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The simulator's entry point, for the command line and the service alike. */
public final class Simulations {
  private static final int MAX_RESULTS = 1_000;

  private interface Study {
    Work prepare(Scenario run, Scenario whole, Resources resources);
  }

  /**
   * Workloads that are not replays of requests, and have policies and results of their own. Each
   * checks its run at once and returns the work; a new one is a line here.
   */
  private static final Map<String, Study> STUDIES = new LinkedHashMap<>();

  static {
    STUDIES.put("confidence", (run, whole, resources) -> new ConfidenceStudy(run, whole));
    STUDIES.put(
        "replication", (run, whole, resources) -> new ReplicationStudy(run, resources.memory()));
  }

  private Simulations() {}

  /**
   * Checks all that can be checked without reading the traffic, and returns the work.
   *
   * @throws BadInputException if the scenario is at fault, or is known not to fit in memory
   */
  public static Work prepare(Scenario scenario, Resources resources) {
    List<Scenario> runs = scenario.resolvedRuns();
    List<Work> works = new ArrayList<>();
    LastTraffic traffic = new LastTraffic();
    long results = 0;
    for (Scenario run : runs) {
      long replays =
          run.policies().stream()
              .mapToLong(policy -> TunedGrid.isMeant(policy) ? TunedGrid.SETTINGS.size() : 1)
              .sum();
      results += Math.max(1, replays) * Math.max(1, run.capacities().size());
      if (results > MAX_RESULTS) {
        throw new BadInputException(
            "a simulation may have at most " + MAX_RESULTS + " pairs of policy and capacity");
      }
      try {
        works.add(prepareRun(run, scenario, resources, traffic));
      } catch (BadInputException e) {
        throw runs.size() == 1 ? e : Series.inRun(run, e);
      }
    }
    return scenario.runs().isEmpty() ? works.get(0) : new Series(scenario, runs, works);
  }

  private static Work prepareRun(
      Scenario run, Scenario whole, Resources resources, LastTraffic traffic) {
    String workload = run.get(Setting.WORKLOAD);
    if (workload != null) {
      String name = new Spec(workload).name();
      Study study = STUDIES.get(name);
      if (study != null) {
        return study.prepare(run, whole, resources);
      }
      if (!Workloads.NAMES.contains(name)) {
        List<String> names = new ArrayList<>(Workloads.NAMES);
        names.addAll(STUDIES.keySet());
        throw BadInputException.unknown("workload", name, names);
      }
    }
    return new Replay(ReplayPlan.of(run, resources), resources, traffic);
  }
}
