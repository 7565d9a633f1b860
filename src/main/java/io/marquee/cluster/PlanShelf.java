package io.marquee.cluster;

import io.marquee.codec.Input;
import io.marquee.codec.Output;
import io.marquee.job.Jobs;
import io.marquee.job.Outcome;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The done plans on one partition's {@link PartitionStore}.
 *
 * <pre>
 * plan/ID           when it was finished, and how many pieces it has; written last
 * piece/ID/NUMBER   together, the outcome
 * </pre>
 */
record PlanShelf(PartitionStore shelf) {
  private static final String PLAN = "plan/";
  private static final String PIECE = "piece/";
  private static final int PIECE_BYTES = 512 << 10;

  /** A plan; its outcome is left out of lists. */
  record Saved(String id, long finishedMillis, Outcome.@Nullable Rendered outcome) {}

  static List<Message.PlanPiece> piecesOf(
      String id, long finishedMillis, Outcome.Rendered outcome) {
    byte[] all =
        Output.bytesOf(
            out -> List.of(outcome.json(), outcome.html(), outcome.text()).forEach(out::putText));
    int count = (all.length - 1) / PIECE_BYTES + 1;
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Message.PlanPiece(
                    id,
                    finishedMillis,
                    i,
                    count,
                    Arrays.copyOfRange(
                        all, i * PIECE_BYTES, Math.min(all.length, (i + 1) * PIECE_BYTES))))
        .toList();
  }

  void accept(Message.PlanPiece piece) {
    if (piece.count() == 0) {
      delete(piece.id());
      return;
    }
    shelf.put(pieceKey(piece.id(), piece.index()), piece.bytes());
    if (piece.index() == piece.count() - 1) {
      ByteBuffer head = ByteBuffer.allocate(Long.BYTES + Integer.BYTES);
      shelf.put(
          PLAN + piece.id(), head.putLong(piece.finishedMillis()).putInt(piece.count()).array());
    }
  }

  /** Newest first. */
  List<Saved> list() {
    List<Saved> plans = new ArrayList<>();
    for (String key : shelf.keys(PLAN)) {
      byte[] head = shelf.get(key);
      if (head != null) {
        plans.add(new Saved(key.substring(PLAN.length()), ByteBuffer.wrap(head).getLong(), null));
      }
    }
    plans.sort(Comparator.comparingLong(Saved::finishedMillis).reversed());
    return plans;
  }

  /** The plan, or an empty list. */
  List<Saved> find(String id) {
    byte[] head = shelf.get(PLAN + id);
    if (head == null) {
      return List.of();
    }
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int i = 0; i < ByteBuffer.wrap(head).getInt(Long.BYTES); i++) {
      byte[] piece = shelf.get(pieceKey(id, i));
      if (piece == null) {
        return List.of();
      }
      all.writeBytes(piece);
    }
    Input in = Input.of(all.toByteArray());
    Outcome.Rendered outcome = new Outcome.Rendered(in.getText(), in.getText(), in.getText());
    return List.of(new Saved(id, ByteBuffer.wrap(head).getLong(), outcome));
  }

  /** The replica that made a plan deletes it when it expires, unless that replica has gone. */
  void expire(Jobs.Limits limits, long nowMillis) {
    List<Saved> plans = list();
    for (int i = 0; i < plans.size(); i++) {
      if (i >= limits.kept()
          || nowMillis - plans.get(i).finishedMillis() > limits.expiry().toMillis()) {
        delete(plans.get(i).id());
      }
    }
  }

  private void delete(String id) {
    shelf.put(PLAN + id, null);
    shelf.keys(PIECE + id + "/").forEach(key -> shelf.put(key, null));
  }

  private static String pieceKey(String id, int index) {
    return PIECE + id + "/" + index;
  }
}
