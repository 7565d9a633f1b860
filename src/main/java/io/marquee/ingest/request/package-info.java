/** A row as an HTTP request: whether it shows demand, for which video and object, and from whom. */
@NullMarked
package io.marquee.ingest.request;

import org.jspecify.annotations.NullMarked;
