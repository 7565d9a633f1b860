package io.marquee.simulate.replication.swarm;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** What one run records as it goes. */
final class RunCounters {
  /** Each view's average from request to last byte; NaN if the viewer already held the video. */
  final float[] bitrates;

  /** The bytes in replicas at each review. */
  final LongArrayList replicaBytes = new LongArrayList();

  long bytesArrived;
  long bytesBetweenDomains;
  long bytesPushed;
  int mostSources;

  RunCounters(int views) {
    this.bitrates = new float[views];
    Arrays.fill(bitrates, Float.NaN);
  }

  void viewStarted(int sources) {
    mostSources = Math.max(mostSources, sources);
  }

  void viewFinished(View view, double bitrate) {
    bitrates[view.number] = (float) bitrate;
  }

  void bytesArrived(long bytes, boolean betweenDomains) {
    bytesArrived += bytes;
    bytesBetweenDomains += betweenDomains ? bytes : 0;
  }

  void bytesPushed(long bytes) {
    bytesPushed += bytes;
  }
}
