package io.marquee.codec;

import java.util.function.Consumer;

/** Some state as it was at one moment, for any thread to write while the original changes. */
public interface CapturedState extends AutoCloseable {
  /** It can be written only once. */
  void write(Output out);

  /** Lets go of what was kept for writing. */
  @Override
  void close();

  /** This, and then some more entries. */
  default CapturedState followedBy(Consumer<Output> more) {
    return of(((Consumer<Output>) this::write).andThen(more), this::close);
  }

  static CapturedState of(Consumer<Output> entries, Runnable release) {
    return new CapturedState() {
      @Override
      public void write(Output out) {
        entries.accept(out);
      }

      @Override
      public void close() {
        release.run();
      }
    };
  }
}
