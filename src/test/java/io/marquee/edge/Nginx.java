package io.marquee.edge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.marquee.testing.Ports;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** nginx with its master process, without which no cache manager runs and nothing is evicted. */
final class Nginx implements Edge {
  /** The keys' zone and {@code inactive} are ample, so that only {@code max_size} evicts. */
  private static final String CONFIGURATION =
      """
      daemon off; user %s; pid nginx.pid; error_log stderr; events {}
      http {
        client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp;
        uwsgi_temp_path tmp; scgi_temp_path tmp;
        proxy_cache_path cache keys_zone=video:32m inactive=1d max_size=%d;
        proxy_cache_path tick keys_zone=tick:8m max_size=0 manager_files=1 manager_sleep=50ms;
        %s
        upstream origin { server 127.0.0.1:%d; keepalive 4; }
        server {
          listen 127.0.0.1:%d;
          %s
          location = /tock { access_log off; return 200; }
          location = /tick {
            access_log off; proxy_pass http://127.0.0.1:%d/tock;
            proxy_cache tick; proxy_cache_min_uses 2;
          }
          location / {
            proxy_pass http://origin; proxy_cache video;
            proxy_http_version 1.1; proxy_set_header Connection "";
            %s
          }
        }
      }
      """;

  private final int port = Ports.free();
  private final Path folder;
  private final Daemons daemons;
  private final Map<String, Integer> bodyBytesByFile = new HashMap<>();
  private final AtomicLong ticks = new AtomicLong();
  private ScheduledExecutorService ticker;

  /** Its cache manager wakes every ten seconds, and the cache overshoots its limit in between. */
  Nginx(Path folder, Origin origin, long maxSizeBytes) throws IOException {
    this(
        folder,
        origin,
        maxSizeBytes,
        Recipes.startingWith("log_format marquee ", folder.resolve("edge.log")),
        "",
        "");
  }

  /** With more lines for the http block, the server and the location that caches. */
  Nginx(Path folder, Origin origin, long maxSizeBytes, String http, String server, String location)
      throws IOException {
    this.folder = folder;
    this.daemons = new Daemons(folder);
    Files.writeString(
        folder.resolve("nginx.conf"),
        CONFIGURATION.formatted(
            System.getProperty("user.name"),
            maxSizeBytes,
            http,
            origin.port(),
            port,
            server,
            port,
            location));
    daemons.start(
        Prerequisites.program("nginx") + " -e stderr -p \"$PWD\" -c nginx.conf",
        () -> Ports.isOpen(port));
  }

  static Nginx evictingPromptly(Path folder, Origin origin, long maxSizeBytes) throws IOException {
    return new Nginx(folder, origin, maxSizeBytes).evictingPromptly();
  }

  static Nginx forAgent(AgentSetup setup, Origin origin, long maxSizeBytes) throws IOException {
    return new Nginx(
            setup.folder(), origin, maxSizeBytes, setup.nginxHttp(), setup.nginxServer(), "")
        .evictingPromptly();
  }

  /**
   * For a fast replay, in which ten seconds of misses are more than the cache. No setting shortens
   * the manager's sleep, but it naps only briefly while any cache is over its limit. So a second
   * cache always is. This takes hold after the first sleep.
   */
  Nginx evictingPromptly() {
    ticker = Executors.newSingleThreadScheduledExecutor();
    ticker.scheduleAtFixedRate(
        () -> Replayer.answers(port, "/tick?" + ticks.incrementAndGet()),
        0,
        45,
        TimeUnit.MILLISECONDS);
    return this;
  }

  /** Has it write a new log, as logrotate does once it has renamed the old one. */
  void reopenLog() throws IOException, InterruptedException {
    Programs.run("sh", "-c", "kill -USR1 " + Files.readString(folder.resolve("nginx.pid")).strip());
  }

  @Override
  public void restart() throws IOException {
    daemons.restart();
    if (ticker != null) {
      evictingPromptly();
    }
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public Path log() {
    return folder.resolve("edge.log");
  }

  @Override
  public long heldBytes() throws IOException {
    long held = 0;
    for (String name : folder.resolve("cache").toFile().list()) {
      held += bodyBytes(name);
    }
    return held;
  }

  @Override
  public void close() {
    if (ticker != null) {
      ticker.shutdownNow();
    }
    daemons.close();
  }

  /** A cache file has a binary header, the key, the response's headers, and then the body. */
  private int bodyBytes(String name) throws IOException {
    if (!bodyBytesByFile.containsKey(name)) {
      try {
        String file = Files.readString(folder.resolve("cache").resolve(name), ISO_8859_1);
        int body = file.indexOf("\r\n\r\n", file.indexOf("\nKEY: ")) + 4;
        bodyBytesByFile.put(name, file.length() - body);
      } catch (NoSuchFileException justEvicted) {
        return 0;
      }
    }
    return bodyBytesByFile.get(name);
  }
}
