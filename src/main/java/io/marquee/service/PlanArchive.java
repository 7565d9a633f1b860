package io.marquee.service;

import io.marquee.input.UnavailableException;
import io.marquee.job.Archive;
import io.marquee.job.Outcome;
import io.marquee.store.disk.SavedPlans;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps done plans in the data folder. A simulation can be run again, so it is not kept. */
public record PlanArchive(SavedPlans files, Duration expiry, Clock wallClock) implements Archive {
  private static final Logger LOG = LoggerFactory.getLogger(PlanArchive.class);
  private static final String KIND = "plan";

  @Override
  public List<Stored> stored() {
    List<Stored> kept = new ArrayList<>();
    try {
      for (SavedPlans.Summary plan : files.list()) {
        if (plan.finished().plus(expiry).isBefore(wallClock.instant())) {
          delete(plan.id());
        } else {
          kept.add(new Stored(plan.id(), KIND, plan.bytes()));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return kept;
  }

  @Override
  public boolean holds(String id) {
    return files.has(id);
  }

  @Override
  public Optional<Outcome> load(String id) {
    try {
      SavedPlans.Plan plan = files.read(id);
      return Optional.of(new Outcome.Rendered(plan.json(), plan.html(), plan.text()).toOutcome());
    } catch (IOException e) {
      if (files.has(id)) {
        throw new UnavailableException("the plan cannot be read (" + e.getMessage() + ")");
      }
      return Optional.empty();
    }
  }

  @Override
  public void save(Entry job) {
    if (!job.kind().equals(KIND)) {
      return;
    }
    Outcome.Rendered outcome = job.outcome().render();
    try {
      files.save(
          new SavedPlans.Plan(
              job.id(), wallClock.instant(), outcome.json(), outcome.html(), outcome.text()));
    } catch (IOException e) {
      LOG.error("Plan {} is done, but will not survive a restart: {}", job.id(), e.toString());
    }
  }

  @Override
  public void delete(String id) {
    try {
      files.delete(id);
    } catch (IOException e) {
      LOG.error("Could not delete plan {}: {}", id, e.toString());
    }
  }
}
