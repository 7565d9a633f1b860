package io.marquee.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.Test;
import org.testcontainers.shaded.com.github.dockerjava.core.dockerfile.Dockerfile;

/** The archive that Testcontainers sends to a Docker engine. Packing it needs no engine. */
class BuildContextTest {
  private static final Path DOCKERFILE = Path.of("Dockerfile").toAbsolutePath();

  @Test
  @Slow
  void itHoldsTheDockerfileAndWhatThatCopiesAndNothingElse() throws IOException {
    List<String> needed = new ArrayList<>(List.of("Dockerfile"));
    for (String line : Files.readAllLines(DOCKERFILE)) {
      if (line.startsWith("COPY ") && !line.contains("--from=")) {
        try (Stream<Path> copied = Files.walk(Path.of(line.split(" ")[1]))) {
          copied.filter(Files::isRegularFile).forEach(file -> needed.add(file.toString()));
        }
      }
    }
    assertThat(packedFiles()).contains("pom.xml").hasSameElementsAs(needed);
  }

  private static List<String> packedFiles() throws IOException {
    Dockerfile dockerfile = new Dockerfile(DOCKERFILE.toFile(), DOCKERFILE.getParent().toFile());
    List<String> files = new ArrayList<>();
    try (TarArchiveInputStream archive =
        new TarArchiveInputStream(new GZIPInputStream(dockerfile.parse().buildDockerFolderTar()))) {
      for (TarArchiveEntry entry; (entry = archive.getNextEntry()) != null; ) {
        if (entry.isFile()) {
          files.add(entry.getName());
        }
      }
    }
    return files;
  }
}
