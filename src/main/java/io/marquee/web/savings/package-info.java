/** What agents report, and the savings that are shown from it. */
@NullMarked
package io.marquee.web.savings;

import org.jspecify.annotations.NullMarked;
