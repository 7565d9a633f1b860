package io.marquee.store;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.event.Micros;
import io.marquee.forecast.Tuning;
import io.marquee.store.disk.Segments;
import io.marquee.store.disk.Snapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Where the state came from at a start: the newest snapshot, and the journal since. Recovering
 * changes no file.
 *
 * @param snapshot its number, or {@link Snapshots#NONE}
 * @param retuned whether that snapshot was taken under other settings
 */
record Recovery(long snapshot, Segments.End end, boolean retuned) {
  static Recovery of(Path folder, Intake intake) throws IOException {
    Snapshots snapshots = new Snapshots(folder);
    long snapshot = snapshots.newest();
    boolean retuned =
        snapshot != Snapshots.NONE && !snapshots.read(snapshot, in -> suits(in, intake.state()));
    // A snapshot can only be converted to new settings; the events themselves give the exact state.
    long first = retuned && reachesTheFirstEvent(folder) ? Snapshots.NONE : snapshot;
    if (first != Snapshots.NONE) {
      snapshots.read(
          first,
          in -> {
            readTuning(in);
            intake.read(in);
            return in.nextEntry();
          });
    }
    Segments.End end = Segments.replay(folder, first, in -> intake.apply(JournalFormat.read(in)));
    return new Recovery(snapshot, end, retuned);
  }

  /** A snapshot's first entry. */
  static void writeSettings(Output out, LiveState state) {
    Tuning tuning = state.tuning();
    out.putCount(Micros.of(tuning.period()));
    out.putCount(Micros.of(tuning.lateness()));
    out.putCount(tuning.mipdK());
    out.putCount(Micros.of(tuning.lrfuHalfLife()));
    out.putDouble(tuning.ewmaP());
    // Release 0.1.0 reads the entry up to here.
    out.putCount(state.scoreDepth());
    out.endEntry();
  }

  private static boolean suits(Input settings, LiveState state) {
    return readTuning(settings).equals(state.tuning())
        && (!settings.hasMore() || settings.getSize() >= state.scoreDepth());
  }

  private static Tuning readTuning(Input in) {
    return new Tuning(
        Micros.toDuration(in.requireEntry().getCount()),
        Micros.toDuration(in.getCount()),
        in.getSize(),
        Micros.toDuration(in.getCount()),
        in.getDouble());
  }

  private static boolean reachesTheFirstEvent(Path folder) throws IOException {
    List<Segments.Segment> segments = Segments.in(folder);
    return !segments.isEmpty() && segments.get(segments.size() - 1).number() == segments.size() - 1;
  }
}
