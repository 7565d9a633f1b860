/**
 * Text to rows of named fields, whatever the format. No value is interpreted here. Internal to
 * ingest.
 */
@NullMarked
package io.marquee.ingest.format;

import org.jspecify.annotations.NullMarked;
