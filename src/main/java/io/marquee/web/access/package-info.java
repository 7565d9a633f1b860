/** Who may call what: tokens and roles, and the guards of a service that has no token. */
@NullMarked
package io.marquee.web.access;

import org.jspecify.annotations.NullMarked;
