/** How many copies each video needs: Hermes (Silvestre et al.), a plain rule, and live plans. */
@NullMarked
package io.marquee.place.replication;

import org.jspecify.annotations.NullMarked;
