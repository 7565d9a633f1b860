/** The route on which replicas call each other. */
@NullMarked
package io.marquee.web.replica;

import org.jspecify.annotations.NullMarked;
