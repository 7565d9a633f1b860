/** Carries out a fill plan's additions by requesting them through one edge. */
@NullMarked
package io.marquee.place.warm;

import org.jspecify.annotations.NullMarked;
