package io.marquee.edge;

import io.marquee.testing.Ports;
import io.marquee.testing.Prerequisites;
import io.marquee.testing.Programs;
import java.io.IOException;
import java.nio.file.Path;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Varnish with malloc storage. */
final class Varnish implements Edge {
  /**
   * A replay turns the cache over in seconds, so the usual two seconds between an object's moves
   * would make it a FIFO. And a fetch fails if it must evict more than nuke_limit small objects.
   */
  private static final String PARAMETERS =
      "-p lru_interval=0 -p nuke_limit=10000 -p thread_pools=1 -p thread_pool_min=20 -p vsl_space=16m";

  private final int port = Ports.free();
  private final Path folder;
  private final Daemons daemons;
  private final long overheadBytes;

  /** With its built-in VCL. */
  Varnish(Path folder, Origin origin, long storageBytes) throws Exception {
    this(
        folder,
        storageBytes,
        "-b 127.0.0.1:" + origin.port(),
        Recipes.startingWith("varnishncsa -a", folder.resolve("edge.log")));
  }

  static Varnish forAgent(AgentSetup setup, Origin origin, long storageBytes) throws Exception {
    return new Varnish(
        setup.folder(), storageBytes, setup.varnishOptions(origin, ""), setup.varnishncsa());
  }

  Varnish(Path folder, long storageBytes, String options, String logger) throws Exception {
    this.folder = folder;
    this.daemons = new Daemons(folder);
    String instance = " -n '" + folder.resolve("varnish") + "'";
    daemons.start(
        "%s -F -j none -T none -s main=malloc,%d -a 127.0.0.1:%d %s %s%s"
            .formatted(
                Prerequisites.program("varnishd"),
                storageBytes,
                port,
                options,
                PARAMETERS,
                instance),
        this::answers);
    daemons.start(logger + instance, this::logsAProbe);
    // The probe, of one byte, is all that the cache holds, so the rest of its storage is one
    // object's overhead.
    overheadBytes = counters().at("/SMA.main.g_bytes/value").asLong() - 1;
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
  public long heldBytes() throws IOException, InterruptedException {
    JsonNode counters = counters();
    return counters.required("SMA.main.g_bytes").get("value").asLong()
        - counters.required("MAIN.n_object").get("value").asLong() * overheadBytes;
  }

  @Override
  public void close() {
    daemons.close();
  }

  @Override
  public void restart() throws IOException {
    daemons.restart();
  }

  private boolean logsAProbe() throws InterruptedException {
    long before = log().toFile().length();
    boolean answered = answers();
    Thread.sleep(50);
    return answered && log().toFile().length() > before;
  }

  private boolean answers() {
    return Replayer.answers(port, "/ready");
  }

  private JsonNode counters() throws IOException, InterruptedException {
    String json = Programs.run("varnishstat", "-j", "-n", folder.resolve("varnish").toString());
    return JsonMapper.shared().readTree(json).required("counters");
  }
}
