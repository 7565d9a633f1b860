package io.marquee.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.BadInputException;
import io.marquee.job.Outcome;
import io.marquee.job.ProgressLine;
import io.marquee.job.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.json.JsonMapper;

/** A mixin for commands that do a job's work in the foreground and print its outcome. */
final class WorkOutput {
  @Option(names = "--json", description = "Print the result as JSON instead of tables.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a self-contained report with plots.")
  private @Nullable Path report;

  void run(Work work) throws IOException {
    if (report != null) {
      requireWritable(report);
    }
    if (json) {
      loadJsonMeanwhile();
    }
    Outcome outcome;
    try (ProgressLine progress = ProgressLine.onStandardError()) {
      outcome = work.run(progress);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          "out of memory; make the run smaller, or give Java more heap with -Xmx");
    } finally {
      work.release();
    }
    String text =
        json
            ? JsonMapper.shared().writeValueAsString(outcome.result()) + "\n"
            : outcome.report().toText();
    System.out.write(text.getBytes(UTF_8));
    System.out.flush();
    if (report != null) {
      Files.writeString(report, outcome.report().toHtml());
    }
  }

  /** Jackson takes a third of a second to load, which a spare core can hide behind the work. */
  private static void loadJsonMeanwhile() {
    record Sample(List<String> names, double[] figures) {}
    Thread loader =
        new Thread(
            () ->
                JsonMapper.shared()
                    .writeValueAsString(new Sample(List.of(""), new double[] {0.5})));
    loader.setDaemon(true);
    loader.start();
  }

  /** Checked first, so that a mistyped folder does not cost a long run. */
  private static void requireWritable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null
        || Files.isDirectory(file)
        || !Files.isDirectory(folder)
        || !Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new BadInputException(
          "cannot write the report to " + file + ": name a file in a folder that you can write to");
    }
  }
}
