/** The request event, and compact batches of them. */
@NullMarked
package io.marquee.event;

import org.jspecify.annotations.NullMarked;
