/** The routes of the catalogue. */
@NullMarked
package io.marquee.web.catalogue;

import org.jspecify.annotations.NullMarked;
