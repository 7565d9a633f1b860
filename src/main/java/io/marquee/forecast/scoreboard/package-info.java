/** What each estimator's rankings would have served, period by period. */
@NullMarked
package io.marquee.forecast.scoreboard;

import org.jspecify.annotations.NullMarked;
