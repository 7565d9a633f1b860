package io.marquee.store;

import io.marquee.client.Answer;
import io.marquee.event.EventBatch;
import io.marquee.forecast.Portion;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The state of a service that runs alone. */
public final class LocalBackend implements Backend {
  private final Blueprint blueprint;
  private final Intake intake;
  private final @Nullable Path folder;

  /** {@code folder} has the intake's journal, if it keeps one. */
  public LocalBackend(Blueprint blueprint, Intake intake, @Nullable Path folder) {
    this.blueprint = blueprint;
    this.intake = intake;
    this.folder = folder;
  }

  @Override
  public Changes changes() {
    return intake;
  }

  @Override
  public <T> Answer<T> ask(Function<Rankings, T> questions) {
    return new Answer<>(intake.state().ask(questions), null);
  }

  @Override
  public Listings listings() {
    return intake.catalogue();
  }

  @Override
  public List<Intake> held() {
    return List.of(intake);
  }

  @Override
  public void replay(Consumer<EventBatch> reader, DoubleConsumer progress) throws IOException {
    if (folder != null) {
      JournalEvents.read(folder, blueprint.newViews(Portion.WHOLE), reader, progress);
    }
  }
}
