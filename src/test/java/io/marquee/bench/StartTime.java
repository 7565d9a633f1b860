package io.marquee.bench;

import io.marquee.testing.Jar;
import io.marquee.testing.Ports;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;

/**
 * Times starts by {@code java -jar} and by {@code scripts/marquee}, in turns: the service to its
 * first healthy answer, and some short commands to their end.
 *
 * <p>Arguments: optionally the rounds (5), then other jars to time beside them.
 */
public final class StartTime {
  private static final String SERVE = "serve";
  private static final int POLL_MILLIS = 50;
  private static final List<String> COMMANDS =
      List.of(
          SERVE,
          "--help",
          "inspect access.log",
          "simulate --trace access.log --mode on-demand --policy lru");

  private StartTime() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int rounds = args.length > 0 ? Integer.parseInt(args[0]) : 5;
    Path folder = Files.createTempDirectory("start-time");
    try {
      Files.write(
          folder.resolve("access.log"),
          IntStream.range(0, 1000).mapToObj(StartTime::logLine).toList());
      Map<String, List<String>> ways = new LinkedHashMap<>();
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      ways.put("java -jar", List.of(java, "-jar", Jar.PATH.toString()));
      ways.put("launcher", Jar.launcher(folder.resolve("cache"), List.of()));
      for (int i = 1; i < args.length; i++) {
        ways.put(args[i], List.of(java, "-jar", Path.of(args[i]).toAbsolutePath().toString()));
      }
      System.out.printf(
          "The launcher's first run: %.1f s%n", time(ways.get("launcher"), "--version", folder));
      System.out.printf("Seconds, as the median and range of %d rounds%n", rounds);
      for (String command : COMMANDS) {
        Map<String, Rounds> seconds = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
          for (String way : ways.keySet()) {
            seconds
                .computeIfAbsent(way, name -> new Rounds())
                .add(time(ways.get(way), command, folder));
          }
        }
        System.out.println(command);
        seconds.forEach((way, figures) -> System.out.printf("  %s  %s%n", figures, way));
      }
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
  }

  private static String logLine(int i) {
    return String.format(
        Locale.ROOT,
        "192.0.2.%d - - [01/Jan/2026:00:%02d:%02d +0000] \"GET /vod/film%d/720p/seg%d.ts HTTP/1.1\" 200 900000",
        i % 50,
        i / 60,
        i % 60,
        i % 10,
        i / 50);
  }

  private static double time(List<String> way, String command, Path folder)
      throws IOException, InterruptedException {
    List<String> line = new ArrayList<>(way);
    line.addAll(List.of(command.split(" ")));
    int port = Ports.free();
    if (command.equals(SERVE)) {
      line.addAll(
          List.of(
              "--server.port=" + port,
              "--marquee.data-dir=" + Files.createTempDirectory(folder, "data")));
    }
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(line)
            .directory(folder.toFile())
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.INHERIT)
            .start();
    try {
      if (command.equals(SERVE) ? !becomesHealthy(process, port) : process.waitFor() != 0) {
        throw new IllegalStateException(line + " failed");
      }
      return (System.nanoTime() - start) / 1e9;
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  private static boolean becomesHealthy(Process service, int port)
      throws IOException, InterruptedException {
    URI health = URI.create("http://127.0.0.1:" + port + "/actuator/health");
    while (service.isAlive() && status(health) != HttpURLConnection.HTTP_OK) {
      Thread.sleep(POLL_MILLIS);
    }
    return service.isAlive();
  }

  private static int status(URI uri) throws IOException {
    try {
      return ((HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY)).getResponseCode();
    } catch (ConnectException notYet) {
      return HttpURLConnection.HTTP_UNAVAILABLE;
    }
  }
}
