/** What every type of plan is made from: its request, and what the service knows. */
@NullMarked
package io.marquee.place.request;

import org.jspecify.annotations.NullMarked;
