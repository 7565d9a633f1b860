/** On-demand replay: caches that may admit a video when they miss it. */
@NullMarked
package io.marquee.simulate.cache;

import org.jspecify.annotations.NullMarked;
