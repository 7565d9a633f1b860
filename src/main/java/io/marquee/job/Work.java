package io.marquee.job;

import java.io.IOException;

/** Long work whose request has been checked, for a job or a command to run. */
@FunctionalInterface
public interface Work {
  Outcome run(Progress progress) throws IOException;

  /** Frees what the work holds, such as an upload. Called once, whether or not it ever ran. */
  default void release() {}
}
