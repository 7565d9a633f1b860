/** How commands call a running service. */
@NullMarked
package io.marquee.client;

import org.jspecify.annotations.NullMarked;
