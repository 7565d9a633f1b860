package io.marquee.simulate.replication;

import java.util.List;

/**
 * Copies a video down a chain of devices. Each passes a chunk on as soon as it has it, so a long
 * chain takes little longer than one copy, and costs the source no more.
 */
final class CopyChain {
  private final Swarm swarm;
  private final Video video;
  private final long chunkSize;
  private final long chunks;

  /** The source, and then the new copies. */
  private final List<Copy> stages;

  private final long[] chunksHeld;
  private final boolean[] isReceiving;

  private CopyChain(Swarm swarm, List<Copy> stages) {
    this.swarm = swarm;
    this.stages = stages;
    this.video = stages.get(0).video;
    this.chunkSize = swarm.setup().chunkSize();
    this.chunks = (video.size + chunkSize - 1) / chunkSize;
    this.chunksHeld = new long[stages.size()];
    this.isReceiving = new boolean[stages.size()];
    chunksHeld[0] = chunks;
  }

  /** Fills every copy in the list from the first, which is whole. */
  static void start(Swarm swarm, List<Copy> stages) {
    for (Copy feeder : stages.subList(0, stages.size() - 1)) {
      feeder.readers++;
      feeder.device.feeding++;
    }
    new CopyChain(swarm, stages).sendNextChunkTo(1);
  }

  private void sendNextChunkTo(int stage) {
    if (stage == stages.size()
        || isReceiving[stage]
        || chunksHeld[stage] == chunksHeld[stage - 1]) {
      return;
    }
    isReceiving[stage] = true;
    long bytes = Math.min(chunkSize, video.size - chunksHeld[stage] * chunkSize);
    Device from = stages.get(stage - 1).device;
    swarm.send(from, stages.get(stage).device, bytes, 0, () -> chunkArrived(stage));
  }

  private void chunkArrived(int stage) {
    isReceiving[stage] = false;
    chunksHeld[stage]++;
    sendNextChunkTo(stage);
    sendNextChunkTo(stage + 1);
    if (chunksHeld[stage] == chunks) {
      Copy feeder = stages.get(stage - 1);
      feeder.device.feeding--;
      swarm.fleet().finishReading(feeder);
      swarm.copyArrived(stages.get(stage));
    }
  }
}
