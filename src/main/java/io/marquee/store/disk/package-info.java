/** The data folder: its lock, the journal and the snapshots. It knows nothing of their contents. */
@NullMarked
package io.marquee.store.disk;

import org.jspecify.annotations.NullMarked;
