/** The settings of the service, typed and checked, and what an operator is told of wrong ones. */
@NullMarked
package io.marquee.config;

import org.jspecify.annotations.NullMarked;
