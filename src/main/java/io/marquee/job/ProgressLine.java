package io.marquee.job;

import java.io.PrintStream;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Progress for a command. On a terminal one line is rewritten in place; in a log a line is added
 * now and then. Quick work prints nothing.
 */
public final class ProgressLine implements Progress, AutoCloseable {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long TERMINAL_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
  private static final long LOG_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final PrintStream out;
  private final boolean terminal;
  private final LongSupplier nanos;
  private long due;
  private int shownWidth;

  ProgressLine(PrintStream out, boolean terminal, LongSupplier nanos) {
    this.out = out;
    this.terminal = terminal;
    this.nanos = nanos;
    due = nanos.getAsLong() + QUIET_NANOS;
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test for a terminal.
  public static ProgressLine onStandardError() {
    return new ProgressLine(System.err, System.console() != null, System::nanoTime);
  }

  @Override
  public synchronized void update(String step, double fraction) {
    long now = nanos.getAsLong();
    if (now - due < 0) {
      return;
    }
    due = now + (terminal ? TERMINAL_NANOS : LOG_NANOS);
    String line = "%3d%% %s".formatted((int) (fraction * 100), step);
    if (terminal) {
      erase();
      out.print(line);
      shownWidth = line.length();
    } else {
      out.println(line);
    }
    out.flush();
  }

  @Override
  public synchronized void close() {
    erase();
    out.flush();
  }

  private void erase() {
    if (shownWidth > 0) {
      out.print("\r" + " ".repeat(shownWidth) + "\r");
      shownWidth = 0;
    }
  }
}
