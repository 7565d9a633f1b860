/**
 * Starts the packaged jar. The build copies this package to the jar's root, where the JVM finds it
 * before anything else is loaded, so it may use nothing but the JDK.
 */
@NullMarked
package io.marquee.launch;

import org.jspecify.annotations.NullMarked;
