/** The Spring application. Each feature has its routes in a sub-package. */
@NullMarked
package io.marquee.web;

import org.jspecify.annotations.NullMarked;
