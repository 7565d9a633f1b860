package io.marquee.edge;

import java.io.IOException;
import tools.jackson.databind.JsonNode;

/**
 * Keeps a replay from outrunning an agent. Days pass in minutes, so without it the agent would be a
 * whole cache behind, where in life it is a second behind.
 */
final class AgentPace {
  /** A third of the time that guidance usually takes to go stale. */
  private static final long MAX_OVERDUE_SECONDS = 900;

  private final RunningAgent agent;
  private final int maxUnread;
  private long sent;
  private long read;

  AgentPace(RunningAgent agent, int maxUnread) throws IOException {
    this.agent = agent;
    this.maxUnread = maxUnread;
    this.read = agent.status().get("requestsRead").asLong();
    this.sent = read;
  }

  /** Call it before each request. */
  void awaitTurn() throws IOException, InterruptedException {
    if (sent - read >= maxUnread) {
      awaitUnread(maxUnread / 2);
    }
    sent++;
  }

  /** Gives the agent's status once it has read all but so many lines. */
  JsonNode awaitUnread(int lines) throws IOException, InterruptedException {
    JsonNode status =
        agent.await(
            now ->
                sent - now.get("requestsRead").asLong() <= lines
                    && now.get("guidanceOverdueSeconds").asLong() < MAX_OVERDUE_SECONDS);
    read = status.get("requestsRead").asLong();
    return status;
  }
}
