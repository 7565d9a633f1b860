package io.marquee.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** A page of the manual, as the commands that a reader would paste. */
final class Page {
  private static final Pattern BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");

  private Page() {}

  static List<String> shellBlocks(String file) throws IOException {
    return BLOCK
        .matcher(Files.readString(Path.of(file)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
