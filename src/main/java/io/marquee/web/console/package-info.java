/** The route that tells the console how the service is set up. */
@NullMarked
package io.marquee.web.console;

import org.jspecify.annotations.NullMarked;
