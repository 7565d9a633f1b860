package io.marquee.job;

import io.marquee.report.Report;

/**
 * What finished work yields.
 *
 * @param result anything that Jackson can write as JSON
 */
public record Outcome(Object result, Report report) {}
