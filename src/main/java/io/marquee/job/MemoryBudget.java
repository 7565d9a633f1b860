package io.marquee.job;

import io.marquee.input.BadInputException;

/** The heap that one piece of work may use. Work checks its estimate before it allocates. */
public record MemoryBudget(long bytes) {
  private static final double MEBIBYTE = 1 << 20;

  public static MemoryBudget shareOfHeap(double share) {
    return new MemoryBudget((long) (Runtime.getRuntime().maxMemory() * share));
  }

  /** Refuses {@code what} if its estimated need is past the budget. */
  public void require(double needed, String what) {
    if (needed > bytes) {
      throw new BadInputException(
          "%s would not fit in memory: it needs about %.0f MiB and may use %.0f MiB;"
                  .formatted(what, Math.ceil(needed / MEBIBYTE), bytes / MEBIBYTE)
              + " make it smaller, or give Java more heap with -Xmx");
    }
  }
}
