/** The live state of a running service, shared safely between threads. */
@NullMarked
package io.marquee.store;

import org.jspecify.annotations.NullMarked;
