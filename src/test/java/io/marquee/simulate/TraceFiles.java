package io.marquee.simulate;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes traces for tests and benchmarks. */
public final class TraceFiles {
  private TraceFiles() {}

  /** One oracleGeneral record, with no next access. */
  public static void writeRecord(OutputStream out, long second, long id, long size)
      throws IOException {
    ByteBuffer record = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);
    out.write(record.putInt((int) second).putLong(id).putInt((int) size).putLong(-1).array());
  }
}
