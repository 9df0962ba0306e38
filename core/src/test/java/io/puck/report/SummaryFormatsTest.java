package io.puck.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.diagnostics.Agreement;
import io.puck.diagnostics.Summary;
import java.util.List;
import org.junit.jupiter.api.Test;

class SummaryFormatsTest {
  private static Summary summary(String name, double mean, double sd) {
    return new Summary(
        name,
        mean,
        sd,
        mean - sd,
        mean,
        mean + sd,
        sd / 50,
        Double.NaN,
        2500.4,
        1 / 3.0,
        1.0004,
        Agreement.UNKNOWN);
  }

  @Test
  void csvRoundTripsAndKeepsNamesAsText() {
    List<Summary> summaries =
        List.of(
            summary("z[1,2]", 1e6 + 0.1, 1e-7), summary("=cmd(\"x\")", 0, 1), summary("'a", 0, 1));
    String text = SummaryCsv.format(summaries);
    assertThat(text)
        .startsWith(
            "variable,mean,sd,q5,q50,q95,mcse_mean,mcse_sd,ess_bulk,ess_tail,rhat\n\"z[1,2]\",")
        .contains("\n\"'=cmd(");
    assertThat(SummaryCsv.parse(text, "summary.csv")).isEqualTo(summaries);
  }

  @Test
  void tableShowsTheDigitsThatTheSpreadWarrants() {
    assertThat(
            SummaryTable.format(
                List.of(
                    summary("far", 1e6 + 0.123, 1),
                    summary("tiny", 1.2345e-9, 1e-10),
                    summary("fixed", 3, 0))))
        .contains("1000000.12", "1.234e-09", " 2500 ", "1.000\n");
  }
}
