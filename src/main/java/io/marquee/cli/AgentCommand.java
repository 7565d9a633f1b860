package io.marquee.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.agent.Agent;
import io.marquee.agent.AgentOptions;
import io.marquee.client.ServiceClient;
import io.marquee.input.Amount;
import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "agent",
    description =
        "Runs beside a cache: ships its log, and steers what it keeps so that it fetches less.")
final class AgentCommand implements Callable<Integer> {
  private static final int MAX_NODE_BYTES = 128;

  @Option(
      names = "--log",
      required = true,
      paramLabel = "FILE",
      description = "The edge's access log.")
  private Path log = Path.of("");

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The service. Default: ${DEFAULT-VALUE}.")
  private String url = "http://localhost:8080";

  @Option(names = "--node", required = true, paramLabel = "N", description = "This edge's name.")
  private String node = "";

  @Option(
      names = "--capacity",
      required = true,
      paramLabel = "SIZE",
      description = "What the cache may hold, such as 2TB.")
  private String capacity = "";

  @Option(
      names = "--edge",
      paramLabel = "URL",
      description = "The edge's control port, such as http://127.0.0.1:8081.")
  private @Nullable String edge;

  @Option(
      names = "--observe",
      description = "Leave the edge alone, and report what steering would have saved.")
  private boolean observe;

  @Option(
      names = "--gate",
      paramLabel = "FOLDER",
      description =
          "Where the edge looks for the gate: /run/marquee/gate in the snippets. Without it, every miss is stored.")
  private @Nullable Path gate;

  @Option(
      names = "--favour",
      paramLabel = "origin|disk",
      description = "With disk, it gives up some of the saving to write less. That needs --gate.")
  private String favour = "origin";

  @Option(
      names = "--max-touches",
      paramLabel = "N",
      description = "The most touches in a second. Default: ${DEFAULT-VALUE}.")
  private String maxTouches = "5000";

  @Option(
      names = "--state-dir",
      paramLabel = "FOLDER",
      description = "For the checkpoint and scratch files. Default: marquee-agent/NODE.")
  private @Nullable Path stateDir;

  @Option(
      names = "--ship-every",
      paramLabel = "DURATION",
      description = "The wait between posts of the log. Default: ${DEFAULT-VALUE}.")
  private String shipEvery = "1s";

  @Option(
      names = "--skip-existing",
      description = "At the first start, do not ship what the log already holds.")
  private boolean skipExisting;

  @Option(names = "--listen", paramLabel = "HOST:PORT", description = "Answer GET /status here.")
  private @Nullable String listen;

  @Mixin private final TokenOption token = new TokenOption();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Agent agent = new Agent(options(), Clock.systemUTC(), AgentCommand::note);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(agent)));
    agent.run();
    return 0;
  }

  AgentOptions options() {
    if (edge == null && !observe) {
      throw new BadInputException(
          "give --edge, the cache's control port; or --observe, to leave the cache alone");
    }
    if (node.isBlank()
        || node.getBytes(UTF_8).length > MAX_NODE_BYTES
        || node.matches("(?s).*\\p{Cntrl}.*")) {
      throw new BadInputException("--node must be a name of up to " + MAX_NODE_BYTES + " bytes");
    }
    Amount size = Amount.parse("--capacity", capacity);
    if (!size.inBytes() || size.value() == 0) {
      throw new BadInputException(
          "--capacity must be a size, such as 2TB or 500GiB, not "
              + BadInputException.quote(capacity));
    }
    URI control = edge == null ? null : address("--edge", edge, "http://127.0.0.1:8081");
    URI status = listen == null ? null : address("--listen", listen, "127.0.0.1:9464");
    return new AgentOptions(
        log,
        new ServiceClient(ServiceUrl.ofSender(url), token.authorization()),
        node.strip(),
        size.value(),
        observe ? null : control,
        gate,
        favoursDisk(),
        (int) Numbers.whole("--max-touches", maxTouches, 1, 1_000_000),
        stateDir != null ? stateDir : Path.of("marquee-agent", folderName(node.strip())),
        Durations.parsePositive("--ship-every", shipEvery),
        skipExisting,
        status == null ? null : new InetSocketAddress(status.getHost(), status.getPort()));
  }

  private boolean favoursDisk() {
    if (!List.of("origin", "disk").contains(favour)) {
      throw BadInputException.unknown("--favour", favour, List.of("origin", "disk"));
    }
    if (favour.equals("disk") && gate == null) {
      throw new BadInputException(
          "--favour disk needs --gate, since only the gate spares the disk");
    }
    return favour.equals("disk");
  }

  /** A host and a port, with or without http:// before them. */
  private static URI address(String flag, String text, String example) {
    try {
      URI parsed = new URI(text.contains("://") ? text.strip() : "http://" + text.strip());
      if ("http".equalsIgnoreCase(parsed.getScheme())
          && parsed.getHost() != null
          && parsed.getUserInfo() == null
          && parsed.getPort() > 0
          && parsed.getPort() <= 0xFFFF
          && parsed.getRawPath().matches("/?")) {
        return parsed;
      }
    } catch (URISyntaxException e) {
      // Reported below, with the form.
    }
    throw new BadInputException(
        "%s must be a host and a port, such as %s, not %s"
            .formatted(flag, example, BadInputException.quote(text)));
  }

  private static String folderName(String name) {
    return URLEncoder.encode(name, UTF_8).replace("*", "%2A").replaceFirst("^\\.", "%2E");
  }

  private static void stop(Agent agent) {
    try {
      agent.stop();
    } catch (IOException | InterruptedException e) {
      note("the agent did not stop cleanly: " + e.getMessage());
    }
  }

  private static void note(String text) {
    System.err.println("marquee: " + text);
  }
}
