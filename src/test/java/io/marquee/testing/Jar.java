package io.marquee.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs the packaged jar as a user would. For tests named *IT, which run after packaging. */
public final class Jar {
  public static final Path PATH = Path.of("target", "marquee.jar").toAbsolutePath();

  static final List<String> USUAL_HEAP = List.of("-Xmx2g");

  public record Outcome(int exitCode, String out, String err) {}

  private Jar() {}

  /** Runs one command to its end. */
  public static Outcome run(String... args) throws IOException, InterruptedException {
    Path out = Files.createTempFile("marquee", ".out");
    Path err = Files.createTempFile("marquee", ".err");
    Process process =
        command(PATH, USUAL_HEAP, List.of(args))
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      if (!process.waitFor(10, TimeUnit.MINUTES)) {
        throw new AssertionError("still running after 10 minutes: " + List.of(args));
      }
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  static ProcessBuilder command(Path jar, List<String> javaOptions, List<String> args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java));
    command.addAll(javaOptions);
    command.addAll(List.of("-jar", jar.toString()));
    command.addAll(args);
    return new ProcessBuilder(command);
  }
}
