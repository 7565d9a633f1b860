package io.marquee.store.disk;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finished plans, a file each. One gets its name only once it is whole and synced. */
public final class SavedPlans {
  /** A plan's result as JSON, and its report as a page and as text. */
  public record Plan(String id, Instant finished, String json, String html, String text) {}

  /** A plan's file. */
  public record Summary(String id, Instant finished, long bytes) {}

  private final Path folder;

  public SavedPlans(Path folder) {
    this.folder = folder;
  }

  /** Oldest first. Each file is checked to its end, and none is held. */
  public List<Summary> list() throws IOException {
    List<Summary> plans = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "plan-*.bin")) {
      for (Path file : files) {
        long bytes = Files.size(file);
        plans.add(FileKind.PLAN.read(file, in -> summarise(in, bytes)));
      }
    }
    plans.sort(Comparator.comparing(Summary::finished));
    return plans;
  }

  /** Oldest first. */
  public List<Plan> readAll() throws IOException {
    List<Plan> plans = new ArrayList<>();
    for (Summary plan : list()) {
      plans.add(read(plan.id()));
    }
    return plans;
  }

  public boolean has(String id) {
    return Files.exists(fileOf(id));
  }

  public Plan read(String id) throws IOException {
    return FileKind.PLAN.read(fileOf(id), SavedPlans::read);
  }

  public synchronized void save(Plan plan) throws IOException {
    try (Draft draft = new Draft(folder, FileKind.PLAN)) {
      Output out = draft.out();
      out.putText(plan.id());
      out.putCount(plan.finished().toEpochMilli());
      List.of(plan.json(), plan.html(), plan.text()).forEach(out::putText);
      out.endEntry();
      draft.publish(fileOf(plan.id()));
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  public void delete(String id) throws IOException {
    Files.deleteIfExists(fileOf(id));
  }

  private Path fileOf(String id) {
    return folder.resolve("plan-" + id + ".bin");
  }

  private static Summary summarise(Input in, long bytes) {
    Summary summary =
        new Summary(in.requireEntry().getText(), Instant.ofEpochMilli(in.getCount()), bytes);
    in.nextEntry();
    return summary;
  }

  private static Plan read(Input in) {
    in.requireEntry();
    return new Plan(
        in.getText(),
        Instant.ofEpochMilli(in.getCount()),
        in.getText(),
        in.getText(),
        in.getText());
  }
}
