/** Counts, sizes, dates and names, read from a row as logs and people spell them. */
@NullMarked
package io.marquee.ingest.value;

import org.jspecify.annotations.NullMarked;
