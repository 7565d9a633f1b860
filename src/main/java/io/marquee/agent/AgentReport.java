package io.marquee.agent;

import io.marquee.guide.EdgeGuide;
import io.marquee.guide.Savings;
import java.time.Instant;
import java.util.List;

/**
 * What an agent says of itself. Counts run from its start.
 *
 * @param observing whether it changes nothing, so that the savings are those it would have made
 * @param reason why it is in that state, in a sentence
 * @param capacityBytes what the cache is found to hold
 * @param matchedRequests those whose logged hit or miss its picture of the cache foresaw
 * @param absentTouches those that found their object gone
 * @param logGaps how often a part of the log was gone before it could be shipped
 */
public record AgentReport(
    String node,
    Instant since,
    boolean observing,
    EdgeGuide.State state,
    String reason,
    List<String> warnings,
    Savings savings,
    long capacityBytes,
    long objects,
    long requests,
    long matchedRequests,
    long touches,
    long absentTouches,
    long unshippedBytes,
    long logGaps) {}
