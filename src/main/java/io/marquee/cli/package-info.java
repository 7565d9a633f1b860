/** The command line: a thin layer over the core. */
@NullMarked
package io.marquee.cli;

import org.jspecify.annotations.NullMarked;
