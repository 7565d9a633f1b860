/** URLs to videos. Internal to ingest. */
@NullMarked
package io.marquee.ingest.video;

import org.jspecify.annotations.NullMarked;
