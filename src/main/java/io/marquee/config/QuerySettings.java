package io.marquee.config;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Bounds on queries.
 *
 * @param maxC the largest {@code c}
 */
@ConfigurationProperties("marquee.query")
public record QuerySettings(@DefaultValue("100000") int maxC) {}
