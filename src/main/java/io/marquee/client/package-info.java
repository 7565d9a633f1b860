/**
 * How {@code send}, {@code plan --url} and {@code agent} call a running service. Clients of an edge
 * are elsewhere, and share nothing with this one: they must never send the service's token, nor go
 * through a proxy.
 */
@NullMarked
package io.marquee.client;

import org.jspecify.annotations.NullMarked;
