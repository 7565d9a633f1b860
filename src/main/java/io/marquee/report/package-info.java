/** Reports of tables and plots, as one self-contained HTML page or as plain text. */
@NullMarked
package io.marquee.report;

import org.jspecify.annotations.NullMarked;
