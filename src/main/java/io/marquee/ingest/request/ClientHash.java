package io.marquee.ingest.request;

import io.marquee.event.EventBatch;
import io.marquee.ingest.format.Field;
import io.marquee.ingest.format.Row;
import io.marquee.ingest.text.Bytes;
import io.marquee.ingest.text.IpAddresses;

/** Tells one client from another by its address and its User-Agent. */
final class ClientHash {
  private static final int MAX_IPV4_BYTES = "255.255.255.255".length();

  private ClientHash() {}

  /** A hash of the row's client, or {@link EventBatch#NO_VIEWER}. */
  static long hash(Row row) {
    if (!row.has(Field.CLIENT) && !row.has(Field.FORWARDED_FOR)) {
      return EventBatch.NO_VIEWER;
    }
    // Behind load balancers one viewer arrives from several addresses.
    long address = addressHash(row, Field.FORWARDED_FOR);
    return row.hash(Field.AGENT, address == 0 ? addressHash(row, Field.CLIENT) : address) | 1;
  }

  /** Zero if the field names nobody. */
  private static long addressHash(Row row, Field field) {
    if (!row.has(field)) {
      return 0;
    }
    byte[] text = row.source(field);
    int start = row.start(field);
    int end = row.end(field);
    if (isBareIpv4(text, start, end)) {
      return Bytes.hash(0, text, start, end);
    }
    long hop = IpAddresses.firstHop(text, start, end);
    return hop == IpAddresses.NONE
        ? 0
        : Bytes.hash(0, text, IpAddresses.start(hop), IpAddresses.end(hop));
  }

  /** The usual case, told without a look at each byte. */
  private static boolean isBareIpv4(byte[] text, int start, int end) {
    return end - start <= MAX_IPV4_BYTES
        && Bytes.isDigit(text[start])
        && Bytes.isDigit(text[end - 1])
        && Bytes.findEither(text, start, end, ',', ':') == end;
  }
}
