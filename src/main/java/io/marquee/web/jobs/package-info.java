/** The routes that start and follow simulations, assessments and plans. */
@NullMarked
package io.marquee.web.jobs;

import org.jspecify.annotations.NullMarked;
