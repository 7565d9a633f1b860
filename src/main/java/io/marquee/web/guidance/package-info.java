/** The route that agents poll for their forecasts. */
@NullMarked
package io.marquee.web.guidance;

import org.jspecify.annotations.NullMarked;
