package io.marquee.web.rankings;

import io.marquee.estimate.k.DemandCurve;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A checked request for k, with the demand to assume. */
record KQuestion(
    double confidence,
    double retain,
    String source,
    @Nullable String node,
    DemandCurve curve,
    @Nullable Double requestsPerSecond,
    List<String> warnings) {}
