/**
 * Bytes to UTF-8 text, within limits: compression, character sets and lines. Internal to ingest.
 */
@NullMarked
package io.marquee.ingest.text;

import org.jspecify.annotations.NullMarked;
