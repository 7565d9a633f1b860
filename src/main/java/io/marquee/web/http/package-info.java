/** What all routes share: problems, parameters, limits on connections, and blocking calls. */
@NullMarked
package io.marquee.web.http;

import org.jspecify.annotations.NullMarked;
