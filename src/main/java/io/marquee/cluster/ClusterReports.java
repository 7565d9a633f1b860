package io.marquee.cluster;

import io.marquee.input.UnavailableException;
import io.marquee.service.AgentReports;
import io.marquee.service.FleetReports;
import io.marquee.service.ReceivedReport;
import io.marquee.store.Backend;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import tools.jackson.databind.JavaType;

/** Agents' reports, gathered from every replica, each of which keeps those it was sent. */
record ClusterReports(AgentReports own, Router router) implements FleetReports {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);
  private static final JavaType ANSWERS =
      Peers.JSON.getTypeFactory().constructParametricType(Call.Answers.class, Object.class);

  /** A replica that is away takes only its own reports with it, so the others are still given. */
  @Override
  public Backend.Answer<List<ReceivedReport>> latest() {
    // Release 0.1.0 would fail on a new kind of call, but answers this with no reports.
    Call call = new Call.Ask(router.tuning(), null, Map.of(), true);
    List<Supplier<Call.Answers<Object>>> pending = router.callOthers(call, ANSWERS, TIMEOUT);
    List<ReceivedReport> all = new ArrayList<>(own.latest().value());
    String shortfall = null;
    for (Supplier<Call.Answers<Object>> answer : pending) {
      try {
        all.addAll(Objects.requireNonNullElse(answer.get().reports(), List.of()));
      } catch (UnavailableException away) {
        shortfall = "This answer is partial, and may lack some agents: " + away.getMessage() + ".";
      }
    }
    Map<String, ReceivedReport> newest = new TreeMap<>();
    all.sort(Comparator.comparing(ReceivedReport::receivedAt));
    all.forEach(report -> newest.put(report.node(), report));
    return new Backend.Answer<>(List.copyOf(newest.values()), shortfall);
  }
}
