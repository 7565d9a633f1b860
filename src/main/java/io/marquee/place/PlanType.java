package io.marquee.place;

import io.marquee.job.MemoryBudget;
import io.marquee.job.Work;
import io.marquee.place.request.Live;
import io.marquee.place.request.Value;

/** One type of plan. */
@FunctionalInterface
interface PlanType {
  /**
   * Checks the whole request, starting with {@link Value#allowOnly}, so that the work cannot fail
   * on bad input later. The work should not keep the request, which may be large.
   */
  Work prepare(Value request, Live live, MemoryBudget memory);
}
