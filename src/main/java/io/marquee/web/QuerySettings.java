package io.marquee.web;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Bounds on queries.
 *
 * @param maxC the largest {@code c}
 */
@ConfigurationProperties("marquee.query")
record QuerySettings(@DefaultValue("100000") int maxC) {}
