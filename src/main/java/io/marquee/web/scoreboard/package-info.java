/** The route that says what each estimator has earned. */
@NullMarked
package io.marquee.web.scoreboard;

import org.jspecify.annotations.NullMarked;
