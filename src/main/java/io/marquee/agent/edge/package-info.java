/** Acts on a real cache: touches on its control port, and the files of its gate. */
@NullMarked
package io.marquee.agent.edge;

import org.jspecify.annotations.NullMarked;
