package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;

/** An entry of the journal: a change, and then any details of its requests. */
final class JournalFormat {
  private JournalFormat() {}

  static void write(Output out, Change change) {
    change.write(out);
    if (change instanceof Change.Events events) {
      DetailsFormat.write(out, events);
    }
  }

  static Change read(Input in) {
    Change change = Change.read(in);
    return change instanceof Change.Events events ? DetailsFormat.read(in, events) : change;
  }
}
