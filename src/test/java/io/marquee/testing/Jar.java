package io.marquee.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs the packaged jar as a user would. For tests named *IT, which run after packaging. */
public final class Jar {
  public static final Path PATH = Path.of("target", "marquee.jar").toAbsolutePath();

  /** For benchmarks, and services that have much work to do. */
  public static final List<String> FULL_SPEED = List.of("-Xmx2g");

  /**
   * A short-lived service would otherwise spend most of its time compiling. Under {@code
   * -Dit.launcher=true} these runs also share one class archive; the others keep to the plain jar.
   */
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
    return command(PATH, javaOptions, args);
  }

  public static ProcessBuilder command(Path jar, List<String> javaOptions, List<String> args) {
    List<String> options = new ArrayList<>(localeOptions());
    options.addAll(javaOptions);
    List<String> command = new ArrayList<>();
    if (javaOptions.equals(QUICK_START) && Boolean.getBoolean("it.launcher")) {
      command.addAll(launcher(jar.resolveSibling("launcher"), options));
    } else {
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(options);
      command.addAll(List.of("-jar", jar.toString()));
    }
    command.addAll(args);
    return new ProcessBuilder(command);
  }

  /** The start of a command line that runs the jar through {@code scripts/marquee}. */
  public static List<String> launcher(Path cache, List<String> javaOptions) {
    return List.of(
        "env",
        "JAVA_HOME=" + System.getProperty("java.home"),
        "JAVA_OPTS=" + String.join(" ", javaOptions),
        "MARQUEE_JAR=" + PATH,
        "MARQUEE_CACHE=" + cache,
        Path.of("scripts", "marquee").toAbsolutePath().toString());
  }

  /** Passes on the locale and the zone, which the build makes odd ones. */
  static List<String> localeOptions() {
    return Stream.of("user.language", "user.country", "user.timezone")
        .filter(name -> !System.getProperty(name, "").isEmpty())
        .map(name -> "-D" + name + "=" + System.getProperty(name))
        .toList();
  }
}
