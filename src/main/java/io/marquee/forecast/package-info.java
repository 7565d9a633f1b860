/** The engine: it turns the periods, and ties the estimators, learning and scoring together. */
@NullMarked
package io.marquee.forecast;

import org.jspecify.annotations.NullMarked;
