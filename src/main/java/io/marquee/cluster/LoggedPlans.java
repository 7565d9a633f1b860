package io.marquee.cluster;

import io.marquee.input.UnavailableException;
import io.marquee.job.Archive;
import java.lang.System.Logger.Level;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Writes done plans to the log, for a partition to keep. A simulation can be run again. */
final class LoggedPlans implements Archive {
  static final String KIND = "plan";

  private static final System.Logger LOG = System.getLogger(LoggedPlans.class.getName());

  private final LogWriter log;
  private final Splitter homes;
  private final InstantSource clock;
  private final Set<String> saved = ConcurrentHashMap.newKeySet();

  LoggedPlans(LogWriter log, Splitter homes, InstantSource clock) {
    this.log = log;
    this.homes = homes;
    this.clock = clock;
  }

  @Override
  public void save(Entry job) {
    if (job.kind().equals(KIND)) {
      saved.add(job.id());
      write(job.id(), PlanShelf.piecesOf(job.id(), clock.millis(), job.outcome().render()));
    }
  }

  @Override
  public boolean holds(String id) {
    return saved.contains(id);
  }

  @Override
  public void delete(String id) {
    if (saved.remove(id)) {
      write(id, List.of(new Message.PlanPiece(id, 0, 0, 0, new byte[0])));
    }
  }

  private void write(String id, List<Message.PlanPiece> pieces) {
    try {
      log.append(pieces.stream().map(piece -> piece.to(homes.homeOf(id))).toList());
    } catch (UnavailableException e) {
      LOG.log(Level.ERROR, "Could not save or delete plan {0}: {1}", id, e.getMessage());
    }
  }
}
