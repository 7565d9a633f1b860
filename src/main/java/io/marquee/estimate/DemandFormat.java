package io.marquee.estimate;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.function.IntUnaryOperator;

/** A {@link Demand} as a snapshot holds it. Nothing in it depends on the number of shards. */
public final class DemandFormat {
  private DemandFormat() {}

  public static void write(Output out, Demand demand) {
    Layout layout = demand.perVideo();
    RowFormat.describe(out, demand.totals().layout());
    RowFormat.describe(out, layout);
    RowFormat.write(out, demand.totals().layout(), demand.total(Demand.FLEET));

    out.putCount(demand.videoCount(Demand.FLEET));
    demand.forEachRow(
        Demand.FLEET,
        (row, video) -> {
          out.putCount(video);
          out.putText(demand.videos().id(video));
          boolean own = demand.shardOf(video).hasOwnFleetRow(video);
          out.putBoolean(own);
          if (own) {
            RowFormat.write(out, layout, row);
          }
        });

    out.putCount(demand.nodeCount());
    for (int node = 0; node < demand.nodeCount(); node++) {
      out.putText(demand.nodeName(node));
      RowFormat.write(out, demand.totals().layout(), demand.total(node));
      out.putCount(demand.videoCount(node));
      demand.forEachRow(
          node,
          (row, video) -> {
            out.putCount(video);
            RowFormat.write(out, layout, row);
          });
    }
  }

  /**
   * Fills an empty demand. Nodes keep their numbers, but videos get new ones.
   *
   * @return each video's new number by its old one, or {@link Videos#ABSENT}
   */
  public static IntUnaryOperator read(Input in, Demand demand) {
    RowFormat totals = new RowFormat(in, demand.totals().layout());
    RowFormat rows = new RowFormat(in, demand.perVideo());
    demand.totals().set(Demand.FLEET, totals.read(in, new Row(demand.totals().layout())));

    int videoCount = in.getSize();
    Int2IntMap renumbered = new Int2IntOpenHashMap(videoCount);
    renumbered.defaultReturnValue(Videos.ABSENT);
    for (int i = 0; i < videoCount; i++) {
      int old = in.getSize();
      int video = demand.videos().intern(in.getText());
      renumbered.put(old, video);
      if (in.getBoolean()) {
        demand.shardOf(video).addFleetRow(video, rows.read(in, new Row(demand.perVideo())).words());
      }
    }

    for (int nodesLeft = in.getSize(); nodesLeft > 0; nodesLeft--) {
      int node = demand.internNode(in.getText());
      demand.totals().set(node, totals.read(in, new Row(demand.totals().layout())));
      for (int left = in.getSize(); left > 0; left--) {
        int video = renumbered.get(in.getSize());
        demand
            .shardOf(video)
            .addNodeRow(node, video, rows.read(in, new Row(demand.perVideo())).words());
      }
    }
    return renumbered;
  }
}
