package io.marquee.web.events;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.edge.Recipes;
import io.marquee.event.CacheStatus;
import io.marquee.ingest.Reading;
import io.marquee.testing.Ports;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.RunningService;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * ffmpeg plays titles through a real nginx and a real Varnish, whose logs reach the jar by the very
 * text of docs/edge-recipes.md. The longest title has the fewest viewers, so that counting requests
 * would rank them wrongly.
 */
class RealEdgesIT {
  private record Title(String video, String entry, long viewers) {}

  private static final List<Title> TITLES =
      List.of(
          new Title("/vod/long", "/vod/long/index.m3u8", 1),
          new Title("/vod/dash", "/vod/dash/manifest.mpd", 2),
          new Title("/vod/clip.mp4", "/vod/clip.mp4", 3),
          new Title("/vod/short", "/vod/short/master.m3u8", 4));
  private static final Map<String, Long> VIEWS =
      TITLES.stream().collect(Collectors.toMap(Title::video, Title::viewers));
  private static final String NGINX =
      """
      daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
      http {
        client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp;
        uwsgi_temp_path tmp; scgi_temp_path tmp;
        proxy_cache_path cache keys_zone=edge:1m;
        %s
        log_format sent '$body_bytes_sent';
        server {
          listen 127.0.0.1:%d; root www; access_log off;
          location /big/ { access_log origin.log sent; }
        }
        server {
          listen 127.0.0.1:%d;
          location / { proxy_pass http://127.0.0.1:%2$d; proxy_cache edge; proxy_cache_valid 1h; }
          proxy_cache edge;
          %4$s
        }
      }
      """;
  private static final long MIB = 1 << 20;
  private static final List<Process> RUNNING = new ArrayList<>();

  @TempDir static Path folder;
  private static RunningService service;
  private static int originPort;
  private static int nginxPort;

  @BeforeAll
  static void start() throws Exception {
    Stream.of("ffmpeg", "nginx", "curl").forEach(Prerequisites::program);
    makeTitles();
    originPort = Ports.free();
    nginxPort = Ports.free();
    String logging =
        recipe("log_format marquee ", "nginx") + recipe("log_format marquee_slices", "slices");
    String sliced =
        recipe("location /big/", "slices").replace("origin.example", "127.0.0.1:" + originPort);
    Files.writeString(
        folder.resolve("nginx.conf"), NGINX.formatted(logging, originPort, nginxPort, sliced));
    spawn(Prerequisites.program("nginx") + " -e stderr -p \"$PWD\" -c nginx.conf");
    service = new RunningService();
  }

  @AfterAll
  static void stop() throws IOException {
    for (Process shell : RUNNING) {
      List<ProcessHandle> children = shell.descendants().toList();
      children.forEach(ProcessHandle::destroyForcibly);
      shell.destroyForcibly().onExit().join();
    }
    if (service != null) {
      service.close();
    }
  }

  @Test
  void nginx() throws Exception {
    playThrough("nginx", nginxPort);
  }

  @Test
  void nginxSlicesGiveTheByteHitRatioThatTheOriginSees() throws Exception {
    long size = 10 * MIB + 12_345;
    run("mkdir www/big && head -c " + size + " /dev/zero > www/big/film.mp4");
    String get = "curl -sSf -o /dev/null http://127.0.0.1:" + nginxPort + "/big/film.mp4 -A ";
    run(get + "leaves-early -r 0-" + (MIB - 1));
    run(get + "watches-all");
    run(get + "seeks -r 2500000-");
    run(get + "seeks -r 100-199");
    long sent = MIB + size + (size - 2_500_000) + 100;
    int slices = 1 + 11 + 9 + 1;
    Observed.await("the log", () -> Files.readAllLines(log("slices")).size() == slices);

    long fetched =
        Files.readAllLines(folder.resolve("origin.log")).stream().mapToLong(Long::parseLong).sum();
    Reading reading = Reading.ofFile(log("slices"));
    assertThat(reading.bytes(CacheStatus.MISS)).isEqualTo(fetched).isEqualTo(size);
    assertThat(reading.bytes(CacheStatus.HIT)).isEqualTo(sent - fetched);
    service.post("/events?node=slices", Files.readAllBytes(log("slices")));
    assertThat(Observed.views(service, "slices")).isEqualTo(Map.of("/big/film.mp4", 3L));
    assertThat(service.json("/catalogue/video?id=/big/film.mp4").get("size").asLong())
        .isEqualTo(size);
  }

  @Test
  void varnish() throws Exception {
    int port = Ports.free();
    String shared = " -n \"$PWD/varnish\"";
    spawn(
        "%s -F -j none -T none -s malloc,32m -a 127.0.0.1:%d -b 127.0.0.1:%d%s"
            .formatted(Prerequisites.program("varnishd"), port, originPort, shared));
    Observed.await("varnishd", () -> answersHead(port));
    spawn(recipe("varnishncsa -a", "varnish") + shared);
    playThrough("varnish", port);
  }

  private static void playThrough(String edge, int port) throws Exception {
    spawn(recipe("tail -n0", edge).replace("edge-1", edge));
    String ignored = "marquee_events_total{outcome=\"ignored\"}";
    double before = Observed.metric(service, ignored);
    Observed.await(
        "the log to flow", () -> answersHead(port) && Observed.metric(service, ignored) > before);

    for (Title title : TITLES) {
      play(port, title.entry(), "marquee-warm/1");
      for (int viewer = 0; viewer < title.viewers(); viewer++) {
        play(port, title.entry(), "viewer-" + viewer);
      }
    }
    // The log is in order, so once this has arrived so has everything before it.
    play(port, "/vod/last.mp4", "viewer-0");
    Observed.await(
        "the last view", () -> Observed.views(service, edge).containsKey("/vod/last.mp4"));

    Map<String, Long> views = Observed.views(service, edge);
    views.remove("/vod/last.mp4");
    assertThat(views).isEqualTo(VIEWS);
    assertThat(service.json("/catalogue/video?id=/vod/clip.mp4").get("size").asLong())
        .isEqualTo(Files.size(folder.resolve("www/vod/clip.mp4")));
    String explained = service.post("/events/dry-run", Files.readAllBytes(log(edge))).body();
    assertThat(explained).contains("\"rejected\":0", "\"cache\":\"hit\"");
    assertThat(Files.readAllLines(log(edge))).hasSizeGreaterThan(150);
  }

  private static void makeTitles() throws Exception {
    String input =
        "ffmpeg -v error -f lavfi -i testsrc=s=64x48:r=5 -f lavfi -i sine -g 5 -c:v libx264 -pix_fmt yuv420p";
    run("mkdir -p www/vod/long www/vod/dash www/vod/short");
    run(input + " -t 30 -hls_time 1 -hls_playlist_type vod www/vod/long/index.m3u8");
    run(input + " -t 8 -seg_duration 1 www/vod/dash/manifest.mpd");
    run(input + " -t 5 www/vod/clip.mp4 && cp www/vod/clip.mp4 www/vod/last.mp4");
    run(
        input
            + " -t 3 -b:v 50k -map 0 -map 0 -var_stream_map 'v:0 v:1' -hls_time 1 -hls_playlist_type vod"
            + " -hls_segment_type fmp4 -master_pl_name master.m3u8 www/vod/short/v%v/index.m3u8");
  }

  private static void play(int port, String path, String agent) throws Exception {
    run(
        "ffmpeg -v error -user_agent %s -i http://127.0.0.1:%d%s -map 0 -c copy -f null -"
            .formatted(agent, port, path));
  }

  /** The code block that starts so, pointed at this test's log and service. */
  private static String recipe(String start, String edge) throws IOException {
    return Recipes.startingWith(start, log(edge))
        .replace("http://localhost:8080", service == null ? "" : service.url());
  }

  private static Path log(String edge) {
    return folder.resolve(edge + ".log");
  }

  private static boolean answersHead(int port) {
    try {
      var head =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + "/vod/last.mp4").toURL().openConnection();
      head.setRequestMethod("HEAD");
      return head.getResponseCode() == 200;
    } catch (IOException e) {
      return false;
    }
  }

  private static Process spawn(String command) throws IOException {
    Process shell =
        new ProcessBuilder("sh", "-c", command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(
                ProcessBuilder.Redirect.appendTo(folder.resolve("programs.out").toFile()))
            .start();
    RUNNING.add(shell);
    return shell;
  }

  private static void run(String command) throws Exception {
    Process shell = spawn(command);
    assertThat(shell.waitFor(2, TimeUnit.MINUTES) && shell.exitValue() == 0)
        .as("%s%n%s", command, Files.readString(folder.resolve("programs.out")))
        .isTrue();
  }
}
