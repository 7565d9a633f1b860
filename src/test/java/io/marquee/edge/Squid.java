package io.marquee.edge;

import io.marquee.testing.Ports;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;

/** Squid as an accelerator with a disk cache, set up for the agent. */
final class Squid implements Edge {
  private static final String CONFIGURATION =
      """
      %s
      http_port 127.0.0.1:%d accel
      cache_peer 127.0.0.1 parent %d 0 no-query no-digest no-netdb-exchange originserver
      never_direct allow all
      http_access allow all
      cache_mem 0
      cache_dir ufs %s/cache %d 1 1
      cache_swap_low 60
      cache_swap_high 65
      cache_log %4$s/cache.log
      pid_filename none
      visible_hostname edge
      dns_nameservers 127.0.0.1
      pinger_enable off
      netdb_filename none
      """;

  private final int port = Ports.free();
  private final AgentSetup setup;
  private final Daemons daemons;

  /** It evicts only once a second, so its disk has room to spare above the limit. */
  Squid(AgentSetup setup, Origin origin, long limitBytes) throws Exception {
    this.setup = setup;
    this.daemons = new Daemons(setup.folder());
    // Started as root, it takes a user of its own.
    Files.setPosixFilePermissions(setup.folder(), PosixFilePermissions.fromString("rwxrwxrwx"));
    Files.setPosixFilePermissions(
        setup.folder().getParent(), PosixFilePermissions.fromString("rwx--x--x"));
    Path settings =
        Files.writeString(
            setup.folder().resolve("squid.conf"),
            CONFIGURATION.formatted(
                setup.snippet("squid.conf"),
                port,
                origin.port(),
                setup.folder(),
                Math.round(limitBytes / 0.6 / (1 << 20))));
    String name = "marquee" + port;
    Programs.run("squid", "-N", "-z", "-n", name, "-f", settings.toString());
    daemons.start(
        "%s -N -n %s -f '%s'".formatted(Prerequisites.program("squid"), name, settings),
        () -> Replayer.answers(port, "/ready"));
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public Path log() {
    return setup.log();
  }

  @Override
  public long heldBytes() throws IOException {
    try (Stream<Path> files = Files.list(setup.folder().resolve("cache/00/00"))) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  @Override
  public void restart() throws IOException {
    daemons.restart();
  }

  @Override
  public void close() {
    daemons.close();
  }
}
