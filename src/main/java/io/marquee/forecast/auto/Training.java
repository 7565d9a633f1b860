package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.estimate.Demand;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The state of {@code auto}'s learning: its weights, and the windows that it is waiting to learn
 * from. Immutable, so each step can run on any thread.
 *
 * <p>A window has some thousands of examples: the leading videos of the fleet and of eight nodes,
 * which take turns. So its cost does not grow with the fleet. The depths were chosen by trial on
 * the traces in docs/results.md.
 */
public final class Training {
  private static final int FLEET_DEPTH = 1024;
  private static final int NODE_DEPTH = 256;
  private static final int NODES_A_WINDOW = 8;

  /** Examples are rationed by events, so thin traffic over many periods cannot hold up ingest. */
  private static final int EXAMPLES_AN_EVENT = 8;

  private static final long MOST_CREDIT = 200_000;

  /** For one horizon: when its next window may start, and the node that it took last. */
  private record Turn(long period, int node) {}

  private final Weights weights;
  private final List<Turn> turns;
  private final List<TrainingWindow> windows;
  private final long credit;

  public Training() {
    this(
        Weights.untrained(),
        Collections.nCopies(Weights.HORIZONS.size(), new Turn(0, 0)),
        List.of(),
        MOST_CREDIT);
  }

  private Training(Weights weights, List<Turn> turns, List<TrainingWindow> windows, long credit) {
    this.weights = weights;
    this.turns = turns;
    this.windows = windows;
    this.credit = credit;
  }

  public Weights weights() {
    return weights;
  }

  /** With the windows that start at a period, before which the demand holds every request. */
  public Training opened(AutoModel model, Demand demand, long period, long events) {
    ModelInputs inputs = model.inputsFrom(demand);
    long left = Math.min(MOST_CREDIT, credit + EXAMPLES_AN_EVENT * events);
    List<Turn> nextTurns = new ArrayList<>(turns);
    List<TrainingWindow> started = new ArrayList<>(windows);
    int nodes = demand.nodeCount();
    // Longest first: its turn comes least often, so it must not find the credit gone.
    for (int i = turns.size() - 1; i >= 0 && inputs.parts().learning() && nodes > 0; i--) {
      if (left > 0 && period >= turns.get(i).period()) {
        int ahead = Weights.HORIZONS.get(i);
        WindowForecast forecast =
            model.forecast(
                demand, weights, period * model.periodMicros(), ahead * model.periodMicros());
        List<ScopeExamples> scopes = new ArrayList<>();
        scopes.add(forecast.examples(Demand.FLEET, FLEET_DEPTH));
        int node = turns.get(i).node();
        for (int taken = 0; nodes > 1 && taken < Math.min(nodes, NODES_A_WINDOW); taken++) {
          node = (node + 1) % nodes;
          scopes.add(forecast.examples(node, NODE_DEPTH));
        }
        left -= scopes.stream().mapToInt(each -> each.examples().size()).sum();
        started.add(new TrainingWindow(i, period, scopes));
        // Windows that overlap teach much the same.
        nextTurns.set(i, new Turn(period + (long) Math.ceil(Math.sqrt(ahead)), node));
      }
    }
    return new Training(weights, nextTurns, started, left);
  }

  /** Having counted a period that has closed, and learnt from the windows that end with it. */
  public Training closed(AutoModel model, Demand demand, long period) {
    ModelInputs inputs = model.inputsFrom(demand);
    Weights trained = weights;
    List<TrainingWindow> waiting = new ArrayList<>();
    for (TrainingWindow window : windows) {
      TrainingWindow counted = window.counting(period, inputs);
      if (period >= window.lastPeriod()) {
        trained = trained.trainedOn(counted, inputs);
      } else {
        waiting.add(counted);
      }
    }
    return new Training(trained, turns, waiting, credit);
  }

  public Training without(BitSet videos) {
    return new Training(
        weights, turns, windows.stream().map(window -> window.without(videos)).toList(), credit);
  }

  public void write(Output out) {
    out.putSigned(credit);
    for (int i = 0; i < turns.size(); i++) {
      weights.model(i).write(out);
      out.putCount(turns.get(i).period());
      out.putCount(turns.get(i).node());
    }
    out.putCount(windows.size());
    windows.forEach(window -> window.write(out));
  }

  public static Training read(Input in, IntUnaryOperator renumbered) {
    long credit = in.getSigned();
    Weights weights = Weights.untrained();
    List<Turn> turns = new ArrayList<>();
    for (int i = 0; i < Weights.HORIZONS.size(); i++) {
      weights.model(i).read(in);
      turns.add(new Turn(in.getCount(), in.getSize()));
    }
    List<TrainingWindow> windows = new ArrayList<>();
    for (int left = in.getSize(); left > 0; left--) {
      windows.add(TrainingWindow.read(in, renumbered));
    }
    return new Training(weights, turns, windows, credit);
  }
}
