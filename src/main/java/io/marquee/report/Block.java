package io.marquee.report;

/** One part of a report. */
sealed interface Block permits Block.Heading, Block.Paragraph, Table, Plot {
  record Heading(String text) implements Block {}

  record Paragraph(String text) implements Block {}
}
