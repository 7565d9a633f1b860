package io.marquee.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Jar;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  private static final List<String> REPLAY =
      List.of("simulate", "--workload=vod:days=1", "--mode=on-demand", "--policy=lru");

  @TempDir Path folder;

  @Test
  void itPreparesOnceUsesTheArchiveAndOutlivesItsDamage() throws Exception {
    Jar.Outcome plain = Jar.run(Jar.FULL_SPEED, REPLAY);
    Path cache = folder.resolve("cache");
    Path loaded = folder.resolve("loaded.log");

    assertSame(launch(cache, "-Xlog:class+load:file=" + loaded), plain);
    assertThat(loaded).content().contains("io.marquee.cli.Main source: shared objects file");
    Path app = onlyFolderIn(cache);

    Path aside = Files.move(app, folder.resolve("aside"));
    Files.createDirectory(app);
    assertSame(launch(cache), plain);
    assertThat(app).as("another process is filling it").isEmptyDirectory();
    Files.move(aside, app, StandardCopyOption.REPLACE_EXISTING);

    Files.delete(app.resolve("marquee.jsa"));
    Files.writeString(app.resolve("marquee.jsa"), "damaged".repeat(1000));
    assertSame(launch(cache), plain);
    assertThat(onlyFolderIn(cache)).isEqualTo(app);
  }

  /** Java is a stand-in that prints its arguments, since only the folders matter here. */
  @Test
  void aNewJarGetsANewFolderAndTheIdleOneGoes() throws Exception {
    Prerequisites.program("flock");
    Path home = Files.createDirectories(folder.resolve("a home/bin")).getParent();
    Path java = Files.writeString(home.resolve("bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Path jar = Files.writeString(home.resolve("marquee.jar"), "one");
    Path cache = home.resolve("cache");
    String[] line = {
      "JAVA_HOME=" + home, "MARQUEE_JAR=" + jar, "MARQUEE_CACHE=" + cache, "scripts/marquee", "a b"
    };

    Programs.run("env", line);
    Path first = onlyFolderIn(cache);
    Files.writeString(jar, "another");
    String arguments = Programs.run("env", line);

    assertThat(onlyFolderIn(cache)).isNotEqualTo(first);
    assertThat(arguments.lines())
        .endsWith("-jar", onlyFolderIn(cache).resolve("marquee.jar").toString(), "a b");
  }

  @Test
  void whereItCannotWriteItRunsThePlainJarAndSaysNothing() throws Exception {
    Path underAFile = Files.createFile(folder.resolve("file")).resolve("cache");

    assertSame(launch(underAFile), Jar.run(Jar.FULL_SPEED, REPLAY));
  }

  @Test
  void theJarAloneRunsFromAnyFolderAndKnowsItsVersion() throws Exception {
    Path copy = Files.createDirectory(folder.resolve("a b#c%20+d")).resolve("copy.jar");
    Files.copy(Jar.PATH, copy);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    assertThat(Programs.run("env", java, "-jar", copy.toString(), "--version"))
        .matches("marquee \\d+\\.\\d+\\S*\\R");
    // Spring finds its beans and settings by URL, and these have the folder's name in them.
    assertThat(
            Programs.run(
                "env",
                java,
                "-XX:TieredStopAtLevel=1",
                "-Dspring.context.exit=onRefresh",
                "-jar",
                copy.toString(),
                "--marquee.data-dir=" + folder.resolve("data")))
        .contains("Opened " + folder.resolve("data"));
  }

  private static Jar.Outcome launch(Path cache, String... javaOptions) throws Exception {
    String[] afterEnv =
        Stream.concat(Jar.launcher(cache, List.of(javaOptions)).stream().skip(1), REPLAY.stream())
            .toArray(String[]::new);
    return Programs.attempt("env", afterEnv);
  }

  /** Apart from progress, which a slow machine may show. */
  private static void assertSame(Jar.Outcome actual, Jar.Outcome expected) {
    assertThat(actual.exitCode()).as(actual.err()).isZero();
    assertThat(actual.out()).contains("lru").isEqualTo(expected.out());
    assertThat(actual.err().lines()).allMatch(line -> line.matches(" *\\d+% .*"));
  }

  private static Path onlyFolderIn(Path cache) throws IOException {
    try (Stream<Path> listing = Files.list(cache)) {
      List<Path> folders = listing.toList();
      assertThat(folders).hasSize(1);
      return folders.get(0);
    }
  }
}
