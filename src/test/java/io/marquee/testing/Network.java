package io.marquee.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.List;

/**
 * Hosts on a bridge, each a network namespace, whose links can be cut. It is for a process that
 * {@link Programs#runIsolated} has started, so nothing leads out of it.
 */
public final class Network implements AutoCloseable {
  private static final String SUBNET = "10.77.0.";
  private static final String NOBODY = "02:00:00:00:00:00";

  /** {@code holder} keeps the namespace in being. */
  public record Host(String address, Process holder) {
    /** What a command must start with to run on this host. */
    public List<String> launcher() {
      return List.of("nsenter", "--net", "--target", Long.toString(holder.pid()));
    }

    private void ip(String arguments) throws IOException, InterruptedException {
      Network.ip(launcher(), arguments);
    }
  }

  private final List<Host> hosts = new ArrayList<>();

  public Network() throws IOException, InterruptedException {
    assertThat(NetworkInterface.networkInterfaces().map(NetworkInterface::getName))
        .as("a namespace of the test's own")
        .containsExactly("lo");
    ip(List.of(), "link add name hub up type bridge");
    ip(List.of(), "address add " + SUBNET + "1/24 dev hub");
  }

  public Host addHost() throws IOException, InterruptedException {
    Process holder = new ProcessBuilder("unshare", "--net", "sh", "-c", "echo; exec cat").start();
    assertThat(holder.getInputStream().read()).as("the namespace is made").isEqualTo('\n');
    int number = hosts.size() + 2;
    Host host = new Host(SUBNET + number, holder);
    hosts.add(host);
    ip(
        List.of(),
        "link add name port%d up master hub type veth peer name eth0 netns %d"
            .formatted(number, holder.pid()));
    host.ip("address add " + host.address() + "/24 dev eth0");
    host.ip("link set eth0 up");
    host.ip("link set lo up");
    return host;
  }

  /** Packets between the two vanish, both ways, and neither is told. */
  public void cut(Host one, Host other) throws IOException, InterruptedException {
    one.ip("neighbour replace %s lladdr %s dev eth0".formatted(other.address(), NOBODY));
    other.ip("neighbour replace %s lladdr %s dev eth0".formatted(one.address(), NOBODY));
  }

  public void heal() throws IOException, InterruptedException {
    for (Host host : hosts) {
      host.ip("neighbour flush dev eth0 nud permanent");
    }
  }

  @Override
  public void close() {
    hosts.forEach(host -> host.holder().destroyForcibly());
  }

  private static void ip(List<String> launcher, String arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(launcher);
    command.add(Prerequisites.program("ip").toString());
    command.addAll(List.of(arguments.split(" ")));
    Jar.Outcome outcome = Programs.finish(new ProcessBuilder(command));
    assertThat(outcome.exitCode()).as("%s: %s", command, outcome.err()).isZero();
  }
}
