package io.marquee.cli;

import io.marquee.input.BadInputException;
import io.marquee.web.Server;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

@Command(
    name = "serve",
    description = "Runs the service.",
    footer = "Settings follow as --name=value, such as --server.port=9000 --marquee.period=1h.")
final class ServeCommand implements Runnable {
  private static final List<String> SPRING_FLAGS = List.of("--debug", "--trace");

  @Option(names = "--demo", description = "Feed made-up traffic for four edges. Nothing is stored.")
  private boolean demo;

  @Unmatched private final List<String> settings = new ArrayList<>();

  @Override
  public void run() {
    for (String setting : settings) {
      if (!setting.matches("(?s)--[^=]+=.*") && !SPRING_FLAGS.contains(setting)) {
        throw new BadInputException(
            "serve takes --demo, and settings as --name=value, not "
                + BadInputException.quote(setting));
      }
    }
    Server.start(settings, demo);
  }
}
