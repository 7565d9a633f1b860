package io.marquee.simulate.replication.network;

import io.marquee.input.BadInputException;
import io.marquee.input.Spec;

/**
 * The devices, and how videos move between them. Sizes are bytes.
 *
 * @param operators operator devices in all, dealt in turn to the domains, as consumers are
 * @param replicaStorage the part of a consumer's storage that may hold extra copies
 * @param initialCopies what every video has from its upload on, and never loses
 * @param bitrate the least average that a viewer must get
 */
public record NetworkSetup(
    int domains,
    int operators,
    long operatorStorage,
    double operatorBandwidth,
    int consumers,
    long consumerStorage,
    double consumerBandwidth,
    long replicaStorage,
    int initialCopies,
    int maxSources,
    long chunkSize,
    double bitrate) {

  public static final double MEGA = 1e6;
  public static final double GIGA = 1e9;

  public NetworkSetup {
    if (bitrate > Math.min(consumerBandwidth, operatorBandwidth)) {
      throw new BadInputException("bitrate-mbps may not exceed consumer-mbps or operator-mbps");
    }
    if (replicaStorage >= consumerStorage) {
      throw new BadInputException("replica-gb must be less than consumer-gb, of which it is part");
    }
    if (initialCopies > consumers + operators) {
      throw new BadInputException("initial-copies may not exceed the number of devices");
    }
  }

  /** Reads the network's options; what is not given is as in the paper. */
  public static NetworkSetup read(Spec spec) {
    return new NetworkSetup(
        (int) spec.whole("domains", 2, 1, 1_000),
        (int) spec.whole("operators", 2, 0, 1_000),
        Math.round(spec.decimal("operator-gb", 20_000, 0.001, 1e6) * GIGA),
        spec.decimal("operator-mbps", 4_000, 0.1, 1e6) * MEGA,
        (int) spec.whole("consumers", 4_000, 2, 100_000),
        Math.round(spec.decimal("consumer-gb", 200, 0.001, 1e4) * GIGA),
        spec.decimal("consumer-mbps", 100, 0.1, 1e6) * MEGA,
        Math.round(spec.decimal("replica-gb", 2, 0, 1e4) * GIGA),
        (int) spec.whole("initial-copies", 2, 1, 100),
        (int) spec.whole("max-sources", 5, 1, 100),
        Math.round(spec.decimal("chunk-mb", 2, 0.1, 1e5) * MEGA),
        spec.decimal("bitrate-mbps", 14, 0.1, 1e6) * MEGA);
  }

  /** The longest that a video may take to arrive. */
  public double timeAllowed(long size) {
    return (double) size * Byte.SIZE / bitrate;
  }
}
