package io.marquee.place.replication;

import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.Progress;
import io.marquee.job.Work;
import io.marquee.place.replication.Adviser.Recommendation;
import io.marquee.place.replication.ReplicationResult.Advice;
import io.marquee.place.request.Live;
import io.marquee.place.request.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A checked request of type {@code replication}. */
public final class ReplicationPlan implements Work {
  private static final String RULE = "rule";
  private static final String HERMES = "hermes";
  private static final int HEAP_PER_VIDEO = 1_000;

  private final String policy;
  private final ReplicationLimits limits;
  private final Supplier<Adviser> adviser;
  private final List<ReplicatedVideo> titles;

  private ReplicationPlan(Value request, Live live) {
    policy = request.field("policy").or(RULE, name -> name.choice(RULE, HERMES));
    limits = ReplicationLimits.read(request);
    adviser = policy.equals(HERMES) ? hermes(request, limits) : rule(request, limits);
    titles = new ReplicatedVideoReader(request, live, limits, policy.equals(HERMES)).read();
  }

  public static Work prepare(Value request, Live live, MemoryBudget memory) {
    request.allowOnly(
        "type",
        "policy",
        "cacheBandwidth",
        "videos",
        "bitrate",
        "watchTime",
        "node",
        "horizon",
        "minReplicas",
        "maxReplicas",
        "utilisation",
        "d",
        "kernel");
    memory.require((double) request.field("videos").list().size() * HEAP_PER_VIDEO, "the plan");
    return new ReplicationPlan(request, live);
  }

  @Override
  public Outcome run(Progress progress) {
    Adviser ready = adviser.get();
    List<Advice> advice = new ArrayList<>();
    List<String> unforecast = new ArrayList<>();
    List<String> capped = new ArrayList<>();
    for (ReplicatedVideo title : titles) {
      progress.update("planning", (double) advice.size() / titles.size());
      Live.Outlook outlook = title.outlook();
      Recommendation recommendation;
      if (outlook == null) {
        // More likely a new release or a mistyped id than a video that nobody wants.
        recommendation = new Recommendation(title.replicas(), "the service has no forecast for it");
        unforecast.add(title.video());
      } else {
        recommendation = ready.advise(title, outlook);
      }
      if (recommendation.replicas() > limits.mostReplicas()) {
        capped.add(title.video());
      }
      advice.add(withinLimits(title, recommendation));
    }
    ReplicationResult result =
        new ReplicationResult(
            policy,
            Durations.format(limits.horizon()),
            advice.stream().mapToLong(Advice::replicasNow).sum(),
            advice.stream().mapToLong(Advice::replicasAdvised).sum(),
            advice,
            warnings(unforecast, capped));
    return new Outcome(result, result.toReport());
  }

  private static Supplier<Adviser> rule(Value request, ReplicationLimits limits) {
    reject(request, HERMES, "d", "kernel");
    double utilisation =
        request
            .field("utilisation")
            .or(ForecastRule.DEFAULT_UTILISATION, value -> value.decimal(0.01, 1));
    ForecastRule rule = new ForecastRule(limits.cacheBandwidth(), utilisation);
    return () -> new RuleAdviser(rule, limits.horizon());
  }

  private static Supplier<Adviser> hermes(Value request, ReplicationLimits limits) {
    reject(request, RULE, "utilisation");
    int step = request.field("d").or(Hermes.DEFAULT_STEP, value -> value.whole(1, Hermes.MAX_STEP));
    Kernel kernel = request.field("kernel").or(Kernel.RBF, value -> Kernel.named(value.text()));
    return () -> new HermesAdviser(ShippedExamples.model(kernel), step, limits);
  }

  private static void reject(Value request, String otherPolicy, String... fields) {
    for (String field : fields) {
      if (!request.field(field).isAbsent()) {
        throw new BadInputException(field + " applies only to the policy " + otherPolicy);
      }
    }
  }

  private Advice withinLimits(ReplicatedVideo title, Recommendation recommendation) {
    int advised = recommendation.replicas();
    String reason = recommendation.reason();
    if (advised < limits.leastReplicas()) {
      advised = limits.leastReplicas();
      reason += "; minReplicas is " + advised;
    } else if (advised > limits.mostReplicas()) {
      advised = limits.mostReplicas();
      reason += "; maxReplicas is " + advised;
    }
    Live.Outlook outlook = title.outlook();
    return new Advice(
        title.video(),
        Action.between(title.replicas(), advised),
        Math.abs(advised - title.replicas()),
        title.replicas(),
        advised,
        outlook == null ? null : outlook.expected(),
        outlook == null ? null : outlook.upper(),
        reason);
  }

  private static List<String> warnings(List<String> unforecast, List<String> capped) {
    List<String> warnings = new ArrayList<>();
    if (!unforecast.isEmpty()) {
      warnings.add(
          "there is no forecast for %s; check the id, or state requests"
              .formatted(BadInputException.quoteSome(unforecast)));
    }
    if (!capped.isEmpty()) {
      warnings.add("maxReplicas is too few for " + BadInputException.quoteSome(capped));
    }
    return warnings;
  }
}
