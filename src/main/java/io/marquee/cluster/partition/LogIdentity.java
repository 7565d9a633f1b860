package io.marquee.cluster.partition;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.marquee.input.BadInputException;
import java.util.Arrays;

/**
 * Holds a partition to the log that it was built from. In another log the same offsets name other
 * records, which its {@link PartitionJournal} would skip as applied already.
 */
public final class LogIdentity {
  public static final String REMEDY =
      "stop every replica, and delete the changelog topic to build the state again from what the log holds";

  private static final String KEY = "log";

  private final PartitionStore store;
  private final byte[] id;
  private boolean recorded;

  /** Throws if the store names another log. One from release 0.1.0 names none. */
  LogIdentity(PartitionStore store, String logId) {
    this.store = store;
    // The id itself may be the replicas' secret, and the store is also on disk.
    this.id = Integer.toHexString(logId.hashCode()).getBytes(UTF_8);
    byte[] known = store.get(KEY);
    if (known != null && !Arrays.equals(known, id)) {
      throw mismatch();
    }
    recorded = known != null;
  }

  static BadInputException mismatch() {
    return new BadInputException(
        "the log topic has been made anew, or has lost records that were applied, so it does not match the state: "
            + REMEDY);
  }

  /** The log has been seen to go on from where the store ends. */
  void confirm() {
    if (!recorded) {
      store.put(KEY, id);
      recorded = true;
    }
  }
}
