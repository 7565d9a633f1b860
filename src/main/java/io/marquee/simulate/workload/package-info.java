/** Seeded synthetic traffic from the papers' models. */
@NullMarked
package io.marquee.simulate.workload;

import org.jspecify.annotations.NullMarked;
