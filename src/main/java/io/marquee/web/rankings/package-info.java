/** The routes that rank videos, advise on one, and recommend k. */
@NullMarked
package io.marquee.web.rankings;

import org.jspecify.annotations.NullMarked;
