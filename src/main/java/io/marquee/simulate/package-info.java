/** The what-if simulator: checks a scenario, and runs it as a job's work. */
@NullMarked
package io.marquee.simulate;

import org.jspecify.annotations.NullMarked;
