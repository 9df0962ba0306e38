package io.puck.report;

import io.puck.diagnostics.Summary;
import io.puck.table.Cells;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The summary as aligned text, with each variable shown to the digits that its spread warrants. */
public final class SummaryTable {
  private static final List<String> HEADER =
      List.of(
          "variable",
          "mean",
          "sd",
          "q5",
          "q50",
          "q95",
          "mcse_mean",
          "ess_bulk",
          "ess_tail",
          "rhat");

  private static final int MOST_ROWS = 100;

  private SummaryTable() {}

  public static String format(List<Summary> summaries) {
    int left = summaries.size() - MOST_ROWS;
    return left <= 0
        ? align(rows(summaries))
        : align(rows(summaries.subList(0, MOST_ROWS)))
            + String.format(Locale.ROOT, "and %,d more variables, which summary.csv lists\n", left);
  }

  /** The header, and then the cells of each variable. */
  static List<List<String>> rows(List<Summary> summaries) {
    return Stream.concat(Stream.of(HEADER), summaries.stream().map(SummaryTable::cells)).toList();
  }

  /** The first column goes to the left, and the others to the right. */
  public static String align(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths, j -> rows.stream().mapToInt(row -> row.get(j).length()).max().orElseThrow());
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      text.append(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
      for (int j = 1; j < widths.length; j++) {
        text.append(" ".repeat(2 + widths[j] - row.get(j).length())).append(row.get(j));
      }
      text.append('\n');
    }
    return text.toString();
  }

  private static List<String> cells(Summary s) {
    List<String> cells = new ArrayList<>();
    cells.add(s.variable().replaceAll("\\p{Cntrl}", " "));
    // A heavy tail inflates the sd, and must not round the quantiles away.
    double spread = s.q95() > s.q5() ? Math.min(s.sd(), s.q95() - s.q5()) : s.sd();
    DoubleStream.of(s.mean(), s.sd(), s.q5(), s.q50(), s.q95(), s.mcseMean())
        .forEach(value -> cells.add(number(value, spread)));
    cells.add(String.format(Locale.ROOT, "%.0f", s.essBulk()));
    cells.add(String.format(Locale.ROOT, "%.0f", s.essTail()));
    cells.add(String.format(Locale.ROOT, "%.3f", s.rhat()));
    return cells;
  }

  /** Rounds to the place of the third digit of the spread. */
  public static String number(double value, double spread) {
    if (!Double.isFinite(value) || !(spread > 0) || Double.isInfinite(spread)) {
      return Cells.show(value);
    }
    int decimals = 2 - (int) Math.floor(Math.log10(spread));
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN);
    return Math.abs(decimals) > 7
        ? String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded)
        : rounded.toPlainString();
  }
}
