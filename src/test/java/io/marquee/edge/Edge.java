package io.marquee.edge;

import java.io.IOException;
import java.nio.file.Path;

/**
 * A real cache on a loopback port, which logs as docs/edge-recipes.md says, or is set up for the
 * agent.
 */
interface Edge extends AutoCloseable {
  /** Starts an empty cache whose own limit is {@code limitBytes}, with its files in a folder. */
  interface Starter {
    Edge start(Path folder, Origin origin, long limitBytes) throws Exception;
  }

  int port();

  Path log();

  /** The bytes of the bodies that the cache holds now. Asking does not disturb its order. */
  long heldBytes() throws IOException, InterruptedException;

  /** Starts it again with the same files and ports, after {@link #close}. */
  void restart() throws IOException;

  /** Kills it, as {@code kill -9} does. */
  @Override
  void close();
}
