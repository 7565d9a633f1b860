package io.marquee.simulate;

import io.marquee.job.MemoryBudget;

/** What a simulation may use. */
public record Resources(TraceOpener traces, MemoryBudget memory, int cores) {}
