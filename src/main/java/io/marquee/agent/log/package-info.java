/** Reads an access log as it grows, through rotation and truncation. */
@NullMarked
package io.marquee.agent.log;

import org.jspecify.annotations.NullMarked;
