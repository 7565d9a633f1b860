/** Checksummed entries in a file: the bytes under the journal and the snapshots. */
@NullMarked
package io.marquee.codec;

import org.jspecify.annotations.NullMarked;
