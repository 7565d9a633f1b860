package io.marquee.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ReportTest {
  @Test
  void textAlignsFiguresAndLeavesOutPlots() {
    Report report =
        new Report("Title")
            .heading("Only a plot")
            .plot(new Plot("p", "x", "y").line("a", new double[] {1}, new double[] {2}))
            .heading("Results")
            .table(new Table("policy", "hits").row("lru", "12,000").row("a\u001bb", "7"));
    assertThat(report.toText())
        .isEqualTo(
            """
            Title

            Results
            policy    hits
            lru     12,000
            a?b          7
            """);
  }

  @Test
  void usersTextStaysTextInEveryPlace() {
    String text = "\"></script><img src=x>";
    String html =
        new Report(text)
            .heading(text)
            .text(text)
            .table(new Table(text).row(text))
            .plot(new Plot(text, text, text).steps(text, new double[] {1}, new double[] {2}))
            .toHtml();
    assertThat(html).doesNotContain("<img").contains("&quot;&gt;&lt;/script&gt;&lt;img", "uPlot");
  }

  @Test
  void aLogAxisLeavesOutWhatItCannotShow() {
    Plot plot =
        new Plot("p", "x", "y")
            .logY()
            .line("a", new double[] {1, 2, 3, 4}, new double[] {5, 0, Double.NaN, 6});
    assertThat(new Report("r").plot(plot).toHtml()).contains("[1.0,4.0]", "[5.0,6.0]");
  }

  @Test
  void figuresAreGroupedAndRounded() {
    assertThat(Figures.count(1_419_335)).isEqualTo("1,419,335");
    assertThat(Figures.count(-100)).isEqualTo("-100");
    assertThat(Figures.decimal(-1234.567, 2)).isEqualTo("-1,234.57");
    assertThat(Figures.ratio(Double.NaN)).isEqualTo("-");
    assertThat(Figures.percent(0.975)).isEqualTo("97.5%");
    assertThat(Figures.bytes(1.2e9)).isEqualTo("1.20 GB");
    assertThat(Figures.bytes(999)).isEqualTo("999 B");
  }
}
