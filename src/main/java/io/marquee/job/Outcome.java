package io.marquee.job;

import io.marquee.report.Report;
import tools.jackson.databind.json.JsonMapper;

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
    public Outcome toOutcome() {
      return new Outcome(JsonMapper.shared().readTree(json), Report.rendered(html, text));
    }
  }

  public Rendered render() {
    return new Rendered(
        JsonMapper.shared().writeValueAsString(result), report.toHtml(), report.toText());
  }
}
