/** Choosing MIPD's k: the two methods of Wang et al., and two that hold. */
@NullMarked
package io.marquee.estimate.k;

import org.jspecify.annotations.NullMarked;
