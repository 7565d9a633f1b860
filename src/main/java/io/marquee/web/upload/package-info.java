/** Reads posted rows within bounds of memory and time, for events and the catalogue. */
@NullMarked
package io.marquee.web.upload;

import org.jspecify.annotations.NullMarked;
