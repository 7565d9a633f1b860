package io.marquee.forecast.auto;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.util.ArrayList;
import java.util.List;

/** What {@code auto} has learnt, for each of its horizons. Immutable. */
public final class Weights {
  /** The horizons that are learnt, in periods: by default half an hour, 3½ hours and a day. */
  static final List<Integer> HORIZONS = List.of(1, 7, 48);

  private final List<HorizonModel> models;

  Weights(List<HorizonModel> models) {
    this.models = List.copyOf(models);
  }

  static Weights untrained() {
    return new Weights(HORIZONS.stream().map(HorizonModel::new).toList());
  }

  HorizonModel model(int horizonIndex) {
    return models.get(horizonIndex);
  }

  /** The model whose horizon is nearest, by ratio. */
  HorizonModel nearest(long horizonMicros, long periodMicros) {
    double periods = (double) horizonMicros / (double) periodMicros;
    int nearest = 0;
    while (nearest + 1 < HORIZONS.size()
        && periods * periods > HORIZONS.get(nearest) * HORIZONS.get(nearest + 1)) {
      nearest++;
    }
    return models.get(nearest);
  }

  Weights trainedOn(TrainingWindow window, ModelInputs inputs) {
    List<HorizonModel> next = new ArrayList<>(models);
    HorizonModel trained = models.get(window.horizonIndex()).copy();
    window.train(trained, inputs);
    next.set(window.horizonIndex(), trained);
    return new Weights(next);
  }

  public void write(Output out) {
    models.forEach(model -> model.write(out));
  }

  public static Weights read(Input in) {
    Weights read = untrained();
    read.models.forEach(model -> model.read(in));
    return read;
  }
}
