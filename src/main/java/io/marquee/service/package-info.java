/** What a running service does beside answering queries, in plain Java. */
@NullMarked
package io.marquee.service;

import org.jspecify.annotations.NullMarked;
