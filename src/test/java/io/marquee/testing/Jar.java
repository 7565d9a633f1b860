package io.marquee.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the packaged jar as a user would. For tests named *IT, which run after packaging. */
public final class Jar {
  public static final Path PATH = Path.of("target", "marquee.jar").toAbsolutePath();

  /** For benchmarks, and services that have much work to do. */
  public static final List<String> FULL_SPEED = List.of("-Xmx2g");

  /** A short-lived service would otherwise spend most of its time compiling. */
  public static final List<String> QUICK_START =
      List.of("-Xmx2g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

  public record Outcome(int exitCode, String out, String err) {}

  private Jar() {}

  /** Runs one short command to its end. */
  public static Outcome run(String... args) throws IOException, InterruptedException {
    return run(QUICK_START, List.of(args));
  }

  public static Outcome run(List<String> javaOptions, List<String> args)
      throws IOException, InterruptedException {
    return Programs.finish(command(javaOptions, args));
  }

  public static ProcessBuilder command(List<String> javaOptions, List<String> args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java));
    command.addAll(javaOptions);
    command.addAll(List.of("-jar", PATH.toString()));
    command.addAll(args);
    return new ProcessBuilder(command);
  }
}
