package io.marquee.estimate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Every node's state for a share of the videos.
 *
 * <p>Until a second node asks for a video, its fleet-wide history is that one node's, and the two
 * share a row. That halves the memory of the long tail, and all the work of a one-node service.
 */
final class Shard {
  private final Videos videos;
  private final Tracker[] trackers;
  private final Rows rows;
  private final Scope fleet;
  private final List<Scope> nodes = new ArrayList<>();
  private final BitSet hasOwnFleetRow = new BitSet();

  Shard(Layout layout, Videos videos) {
    this.videos = videos;
    this.trackers = layout.trackers();
    this.rows = new Rows(layout);
    this.fleet = new Scope(rows, videos);
  }

  /** A node's scope, or the fleet's for {@link Demand#FLEET}. */
  Scope scope(int node) {
    while (node >= nodes.size()) {
      nodes.add(new Scope(rows, videos));
    }
    return node == Demand.FLEET ? fleet : nodes.get(node);
  }

  void record(int node, int video, long time, long count) {
    Scope local = scope(node);
    int nodeRow = local.rowNumber(video);
    if (nodeRow == Scope.NO_ROW) {
      nodeRow = admit(local, video);
    }
    rows.get(nodeRow).observe(trackers, time, count);
    if (hasOwnFleetRow.get(videos.indexInShard(video))) {
      rows.get(fleet.rowNumber(video)).observe(trackers, time, count);
    }
    local.noteRequest(video);
    fleet.noteRequest(video);
  }

  private int admit(Scope local, int video) {
    int nodeRow = rows.add();
    local.assign(video, nodeRow);
    Row fleetRow = fleet.row(video);
    if (fleetRow == null) {
      fleet.assign(video, nodeRow);
    } else if (!hasOwnFleetRow.get(videos.indexInShard(video))) {
      fleet.assign(video, rows.addCopy(fleetRow));
      hasOwnFleetRow.set(videos.indexInShard(video));
    }
    return nodeRow;
  }
}
