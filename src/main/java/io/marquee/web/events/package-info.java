/** The routes that take events. */
@NullMarked
package io.marquee.web.events;

import org.jspecify.annotations.NullMarked;
