package io.marquee.cluster.partition;

import io.marquee.codec.CapturedState;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Row;
import io.marquee.event.EventBatch;
import io.marquee.forecast.CapturedEngine;
import io.marquee.forecast.Tuning;
import io.marquee.store.Change;
import io.marquee.store.Changes;
import io.marquee.store.DemandSource;
import io.marquee.store.Intake;
import io.marquee.store.LiveState;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The live state of one partition's videos. One thread changes it, and any may read it. */
public final class Partition implements DemandSource {
  private final Intake intake;
  private final PartitionPlans plans;
  private final Map<String, Own> ownByNode = new ConcurrentHashMap<>();

  Partition(Intake intake, PartitionPlans plans) {
    this.intake = intake;
    this.plans = plans;
  }

  public Intake intake() {
    return intake;
  }

  public LiveState state() {
    return intake.state();
  }

  public PartitionPlans plans() {
    return plans;
  }

  @Override
  public Tuning tuning() {
    return state().tuning();
  }

  @Override
  public <T> T read(Function<CapturedEngine, T> reading) {
    return state().read(reading);
  }

  @Override
  public Own own(@Nullable String node, Row total) {
    return node != null
        ? ownByNode.getOrDefault(node, Own.NONE)
        : ownByNode.values().stream()
            .reduce(Own.NONE, (sum, each) -> sum.plus(each.requests(), each.lastTime()));
  }

  /** Another batch under a known key has been acknowledged by now, so it counts. */
  public boolean isRetry(Change change) {
    return change instanceof Change.Events events
        && intake.keys().resultOf(events.key()) == Changes.Result.DUPLICATE;
  }

  public void apply(Change change) {
    intake.apply(change);
    if (change instanceof Change.Events events) {
      countOwn(events.batch());
    }
  }

  CapturedState save() {
    Map<String, Own> saved = Map.copyOf(ownByNode);
    return intake.save().followedBy(out -> write(out, saved));
  }

  private static void write(Output out, Map<String, Own> ownByNode) {
    out.putCount(ownByNode.size());
    ownByNode.forEach(
        (node, own) -> {
          out.putText(node);
          out.putCount(own.requests());
          out.putCount(own.lastTime());
        });
    out.endEntry();
  }

  void restore(Input in) {
    intake.read(in);
    for (int left = in.requireEntry().getSize(); left > 0; left--) {
      ownByNode.put(in.getText(), new Own(in.getCount(), in.getCount()));
    }
  }

  private void countOwn(EventBatch views) {
    Own[] added = new Own[views.nodes().size()];
    Arrays.fill(added, Own.NONE);
    for (int row = 0; row < views.size(); row++) {
      if (views.count(row) > 0 && !views.isBackground(row)) {
        added[views.nodeIndex(row)] =
            added[views.nodeIndex(row)].plus(views.count(row), views.time(row));
      }
    }
    for (int node = 0; node < added.length; node++) {
      if (added[node].requests() > 0) {
        ownByNode.merge(
            views.nodes().get(node),
            added[node],
            (own, more) -> own.plus(more.requests(), more.lastTime()));
      }
    }
  }
}
