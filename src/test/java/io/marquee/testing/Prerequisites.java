package io.marquee.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.opentest4j.TestAbortedException;

/**
 * Data and programs that some tests need. Where one is missing the test is skipped with the reason,
 * unless MARQUEE_NO_SKIPS is set, as it is in CI: then the test fails.
 */
public final class Prerequisites {
  private Prerequisites() {}

  /** A third-party sample, such as {@code traces/globo-regions.csv.gz}. */
  public static Path sample(String name) {
    Path file = Path.of(System.getenv().getOrDefault("MARQUEE_SAMPLES", "../shared"), name);
    if (!Files.isReadable(file)) {
      throw missing("needs the third-party sample " + name + " under MARQUEE_SAMPLES");
    }
    return file.toAbsolutePath().normalize();
  }

  /** A program on the PATH or in /usr/sbin. */
  public static Path program(String name) {
    String folders = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    return Arrays.stream(folders.split(File.pathSeparator))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> missing("needs the program " + name));
  }

  public static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw missing(otherwise);
    }
  }

  private static RuntimeException missing(String reason) {
    return System.getenv("MARQUEE_NO_SKIPS") == null
        ? new TestAbortedException(reason)
        : new IllegalStateException(reason);
  }
}
