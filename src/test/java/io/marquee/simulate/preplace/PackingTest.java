package io.marquee.simulate.preplace;

import static org.assertj.core.api.Assertions.assertThat;

import io.marquee.simulate.replay.Capacity;
import io.marquee.simulate.trace.Trace;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PackingTest {
  @Test
  void aVideoOfferedAgainIsNotPassedOver() {
    // 150 videos of ten bytes leave one byte, which the last video fits.
    long[] sizes = new long[151];
    Arrays.fill(sizes, 10);
    sizes[150] = 1;
    Trace.Catalogue catalogue = new Trace.Catalogue(151, video -> "v" + video, sizes);
    Packing packing = new Packing(catalogue, new Capacity("1501B", 1_501, true), 0);

    packing.offer(IntStream.range(0, 150).toArray(), 0);
    packing.offer(IntStream.range(0, 151).toArray(), 0);

    assertThat(packing.chosen().toIntArray()).hasSize(151);
  }
}
