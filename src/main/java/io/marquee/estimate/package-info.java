/** Demand per node and video, the estimators that score it, exact rankings, and choosing k. */
@NullMarked
package io.marquee.estimate;

import org.jspecify.annotations.NullMarked;
