package io.marquee.cli;

import io.marquee.web.Server;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

@Command(name = "serve", description = "Runs the service.")
final class ServeCommand implements Runnable {
  @Unmatched private final List<String> settings = new ArrayList<>();

  @Override
  public void run() {
    Server.start(settings);
  }
}
