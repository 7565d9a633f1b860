package io.marquee.ingest.format;

import java.util.List;

/**
 * How to read one body.
 *
 * @param columns the columns of delimited lines that come with no header; may be empty
 * @param live whether the sender may go quiet, so that no row may wait for a later one
 * @param idIsVideo whether a JSON key {@code id} names the video, as a column of that name does
 */
public record Syntax(
    Format format,
    FieldNames names,
    List<String> columns,
    int maxNesting,
    boolean live,
    boolean idIsVideo) {}
