package io.marquee.edge;

import io.marquee.input.Amount;
import io.marquee.input.BadInputException;
import io.marquee.input.Durations;
import io.marquee.input.Numbers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.opentest4j.TestAbortedException;
import org.springframework.util.FileSystemUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "scripts/trial",
    mixinStandardHelpOptions = true,
    description =
        "Plays a trace at real Varnish and then real nginx caches, each with and without the agent,"
            + " and counts the bytes at the origin.")
public final class TrialCommand implements Callable<Integer> {
  static final Map<String, Trial.Starter> CACHES =
      new TreeMap<>(Map.of("Varnish", Varnish::forAgent, "nginx", Nginx::forAgent));

  @CommandLine.Parameters(paramLabel = "TRACE", description = "Events or an access log.")
  private Path trace;

  @Option(
      names = "--capacity",
      description = "Videos or bytes for each cache. Default: ${DEFAULT-VALUE}.")
  private String capacity = "200";

  @Option(
      names = "--warmup",
      description = "The start that is not scored. Default: ${DEFAULT-VALUE}.")
  private String warmup = "1d";

  @Option(names = "--span", description = "How much of the trace to play. Default: all.")
  private String span = "3650d";

  @Option(
      names = "--nodes",
      description = "How many of the busiest nodes to run. Default: ${DEFAULT-VALUE}.")
  private int nodes = 8;

  @Option(names = "--cache", description = "Only varnish, or only nginx.")
  private String only;

  @Option(names = "--favour", description = "As for the agent: origin, or disk.")
  private String favour = "origin";

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new TrialCommand())
            .setExecutionExceptionHandler(
                (fault, command, parsed) -> {
                  if (!(fault instanceof BadInputException
                      || fault instanceof TestAbortedException)) {
                    throw fault;
                  }
                  System.err.println("trial: " + fault.getMessage());
                  return 2;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    List<String> caches =
        CACHES.keySet().stream()
            .filter(name -> only == null || name.equalsIgnoreCase(only))
            .toList();
    if (caches.isEmpty()) {
      throw BadInputException.unknown("--cache", only, List.of("varnish", "nginx"));
    }
    Duration unscored = Durations.parse("--warmup", warmup);
    FleetWorkload workload =
        FleetWorkload.read(
            trace,
            Amount.parse("--capacity", capacity),
            (int) Numbers.whole("--nodes", Integer.toString(nodes), 1, 64),
            Durations.parsePositive("--span", span));
    System.out.printf(
        "%d requests at %d nodes%n", workload.requests().size(), workload.nodes().size());
    Path folder = Files.createTempDirectory("marquee-trial");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(folder)));
    for (String cache : caches) {
      TrialResult result = Trial.run(cache, CACHES.get(cache), workload, unscored, favour, folder);
      System.out.println(
          result.describe(
              Trial.simulate(workload, unscored, favour, result.plainHeldBytes(), folder)));
    }
    return 0;
  }

  private static void cleanUp(Path folder) {
    ProcessHandle.current().descendants().toList().forEach(ProcessHandle::destroyForcibly);
    FileSystemUtils.deleteRecursively(folder.toFile());
  }
}
