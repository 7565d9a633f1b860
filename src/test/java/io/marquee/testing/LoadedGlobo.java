package io.marquee.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;

/** One replica that has been sent the Globo trace. Loading it is slow, so tests share it. */
public final class LoadedGlobo {
  private static RunningService service;

  private LoadedGlobo() {}

  /** Tests must send it nothing more. */
  public static synchronized RunningService service() throws IOException, InterruptedException {
    if (service == null) {
      String file = Globo.file().toString();
      RunningService started = new RunningService(Jar.FULL_SPEED);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> close(started)));
      Jar.Outcome sent = Jar.run("send", file, "--url", started.url());
      assertThat(sent.exitCode()).as(sent.err()).isZero();
      service = started;
    }
    return service;
  }

  private static void close(RunningService started) {
    try {
      started.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
