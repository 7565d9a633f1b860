/** Made-up traffic, to try the service without any logs. */
@NullMarked
package io.marquee.demo;

import org.jspecify.annotations.NullMarked;
