package io.marquee.store.disk;

import io.marquee.codec.DamageException;
import io.marquee.codec.Input;
import io.marquee.codec.Output;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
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

  private final Path folder;

  public SavedPlans(Path folder) {
    this.folder = folder;
  }

  /** Oldest first. */
  public List<Plan> readAll() throws IOException {
    List<Plan> plans = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "plan-*.bin")) {
      for (Path file : files) {
        plans.add(read(file));
      }
    }
    plans.sort(Comparator.comparing(Plan::finished));
    return plans;
  }

  public synchronized void save(Plan plan) throws IOException {
    Path draft = folder.resolve("plan.tmp");
    try {
      try (FileOutputStream bytes = new FileOutputStream(draft.toFile())) {
        bytes.write(FileKind.PLAN.header());
        Output out = new Output(bytes::write);
        out.putText(plan.id());
        out.putCount(plan.finished().toEpochMilli());
        List.of(plan.json(), plan.html(), plan.text()).forEach(out::putText);
        out.endEntry();
        bytes.getFD().sync();
      }
      DataFolder.publish(draft, fileOf(plan.id()));
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  public void delete(String id) throws IOException {
    Files.deleteIfExists(fileOf(id));
  }

  private Path fileOf(String id) {
    return folder.resolve("plan-" + id + ".bin");
  }

  private static Plan read(Path file) throws IOException {
    try (InputStream bytes = new FileInputStream(file.toFile())) {
      Input in = FileKind.PLAN.open(bytes, file).requireEntry();
      return new Plan(
          in.getText(),
          Instant.ofEpochMilli(in.getCount()),
          in.getText(),
          in.getText(),
          in.getText());
    } catch (DamageException e) {
      throw DataFolder.damaged(file, String.valueOf(e.getMessage()));
    }
  }
}
