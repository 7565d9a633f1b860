/** Plans: what caches should hold. Each type of plan has a package of its own below this one. */
@NullMarked
package io.marquee.place;

import org.jspecify.annotations.NullMarked;
