/**
 * Bytes to events. {@link io.marquee.ingest.Ingest} reads a body, {@link
 * io.marquee.ingest.EventFiles} reads files in time order, and {@link io.marquee.ingest.Views}
 * folds requests into views. The sub-packages hold the steps: text, formats, and URL to video.
 */
@NullMarked
package io.marquee.ingest;

import org.jspecify.annotations.NullMarked;
