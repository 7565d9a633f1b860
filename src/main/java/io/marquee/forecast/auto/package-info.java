/** The learned model behind {@code auto}: its features, its forecasts and its training. */
@NullMarked
package io.marquee.forecast.auto;

import org.jspecify.annotations.NullMarked;
