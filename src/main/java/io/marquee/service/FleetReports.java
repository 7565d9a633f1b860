package io.marquee.service;

import io.marquee.store.Backend;
import java.util.List;

/** The reports of every agent, whichever replica it reports to. */
public interface FleetReports {
  /** The latest of each node, by name. It may block. */
  Backend.Answer<List<ReceivedReport>> latest();
}
