package io.marquee.job;

import io.marquee.report.Report;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.RawValue;

/**
 * What finished work yields.
 *
 * @param result anything that Jackson can write as JSON
 */
public record Outcome(Object result, Report report) {
  /**
   * An outcome as it is stored or sent: the result as JSON, and the report as a page and as text.
   */
  public record Rendered(String json, String html, String text) {
    /** The result stays JSON text: as a tree it would take six times the heap. */
    public Outcome toOutcome() {
      return new Outcome(new RawValue(json), Report.rendered(html, text));
    }

    /** About the heap, or the disk, that the outcome takes in any of its forms. */
    long bytes() {
      return (long) json.length() + html.length() + text.length();
    }
  }

  public Rendered render() {
    return new Rendered(
        JsonMapper.shared().writeValueAsString(result), report.toHtml(), report.toText());
  }
}
