package io.marquee.simulate.replication.swarm;

import java.util.ArrayList;
import java.util.List;

/**
 * Copies a video down a chain of devices. Each passes a chunk on as soon as it has it, so a long
 * chain takes little longer than one copy, and costs the source no more.
 */
final class CopyChain {
  private static final class Stage {
    final Copy copy;
    long bytesHeld;
    boolean isReceiving;

    Stage(Copy copy, long bytesHeld) {
      this.copy = copy;
      this.bytesHeld = bytesHeld;
    }
  }

  private final Swarm swarm;
  private final long size;

  /** The source, and then the new copies. */
  private final List<Stage> stages = new ArrayList<>();

  CopyChain(Swarm swarm, Copy source) {
    this.swarm = swarm;
    this.size = source.video.size;
    stages.add(new Stage(source, size));
  }

  /** The number of new copies, whole or not. */
  int length() {
    return stages.size() - 1;
  }

  boolean isFinished() {
    return stages.get(length()).bytesHeld == size;
  }

  /** Starts filling an empty copy from the end of the chain. */
  void append(Copy copy) {
    Copy feeder = stages.get(length()).copy;
    feeder.readers++;
    feeder.device.feeding++;
    stages.add(new Stage(copy, 0));
    sendNextChunkTo(length());
  }

  private void sendNextChunkTo(int place) {
    Stage from = stages.get(place - 1);
    Stage to = stages.get(place);
    if (!to.isReceiving && to.bytesHeld < from.bytesHeld) {
      to.isReceiving = true;
      long bytes = Math.min(swarm.setup().chunkSize(), size - to.bytesHeld);
      swarm.send(from.copy.device, to.copy.device, bytes, 0, () -> chunkArrived(place, bytes));
    }
  }

  private void chunkArrived(int place, long bytes) {
    Stage stage = stages.get(place);
    stage.isReceiving = false;
    stage.bytesHeld += bytes;
    sendNextChunkTo(place);
    if (place < length()) {
      sendNextChunkTo(place + 1);
    }
    if (stage.bytesHeld == size) {
      Copy feeder = stages.get(place - 1).copy;
      feeder.device.feeding--;
      swarm.devices().finishReading(feeder);
      swarm.copyArrived(stage.copy);
    }
  }
}
