/** The HTTP routes, settings and metrics: a thin layer over the core. */
@NullMarked
package io.marquee.web;

import org.jspecify.annotations.NullMarked;
