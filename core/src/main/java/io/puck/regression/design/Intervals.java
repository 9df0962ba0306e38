package io.puck.regression.design;

import io.puck.model.BadInputException;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Response;
import io.puck.regression.formula.Response.Addition;
import io.puck.regression.likelihood.Support;
import io.puck.table.Cells;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The intervals in which some rows' responses are censored, and to which they are truncated. */
final class Intervals {
  /** As brms numbers them, from -1. Any start of a word will do. */
  private static final List<String> KINDS = List.of("left", "none", "right", "interval");

  private final Response left;
  private final Support support;
  private final double[] response;
  private final double[] trials;
  private final CheckedRows rows;
  private final double[][] truncation;

  private Intervals(
      Response left, Support support, double[] response, double[] trials, CheckedRows rows) {
    this.left = left;
    this.support = support;
    this.response = response;
    this.trials = trials;
    this.rows = rows;
    this.truncation = open();
  }

  /**
   * Their columns among the {@link Additions}.
   *
   * @param response as it was given; empty for a prediction
   */
  static List<double[]> of(
      Response left, Support support, double[] response, double[] trials, CheckedRows rows) {
    boolean truncated = left.has(Addition.LOWER_BOUND) || left.has(Addition.UPPER_BOUND);
    Expression kinds = left.get(Addition.CENSORING);
    if (kinds == null && !truncated) {
      return List.of();
    }
    Intervals intervals = new Intervals(left, support, response, trials, rows);
    intervals.truncate();
    return Stream.concat(
            Stream.ofNullable(kinds).flatMap(each -> Arrays.stream(intervals.censor(each))),
            Arrays.stream(intervals.truncation).filter(end -> truncated))
        .toList();
  }

  /**
   * A row with a missing value is dropped, and those with no end would be all that are not in an
   * interval.
   */
  static void requireEnds(Response left, Table table) {
    Stream.of(Addition.END, Addition.LOWER_BOUND, Addition.UPPER_BOUND)
        .flatMap(addition -> Stream.ofNullable(left.get(addition)))
        .flatMap(Expression::columns)
        .filter(
            column ->
                table.hasMissing(column) && left.variable().columns().noneMatch(column::equals))
        .findFirst()
        .ifPresent(
            column -> {
              throw new BadInputException(
                  "Column '"
                      + column
                      + "' has missing values, and their rows would be dropped. Where a row has no"
                      + " such end or bound, write Inf, or -Inf for a lower one.");
            });
  }

  private double[][] open() {
    double[][] ends = new double[2][rows.rows().length];
    Arrays.stream(ends).forEach(end -> Arrays.fill(end, Double.NaN));
    return ends;
  }

  private IntToDoubleFunction values(Addition addition, double absent) {
    Expression variable = left.get(addition);
    double[] values = variable == null ? new double[0] : rows.bounds(variable);
    return i -> values.length == 0 ? absent : values[i];
  }

  private double upTo(double y, int row) {
    return support.upTo(y, trials.length == 0 ? 1 : trials[row]);
  }

  private void truncate() {
    IntToDoubleFunction lower = values(Addition.LOWER_BOUND, Double.NEGATIVE_INFINITY);
    IntToDoubleFunction upper = values(Addition.UPPER_BOUND, Double.POSITIVE_INFINITY);
    for (int i = 0; i < truncation[0].length; i++) {
      double low = lower.applyAsDouble(i);
      double high = upper.applyAsDouble(i);
      double y = response.length == 0 ? Double.NaN : response[i];
      truncation[0][i] = support.before(low);
      truncation[1][i] = upTo(high, i);
      Supplier<String> range =
          () -> "trunc() is from " + Cells.show(low) + " to " + Cells.show(high);
      if (y < low || y > high) {
        rows.blame(i, () -> range.get() + ", but the response is " + Cells.show(y) + ".");
      } else if (!support.hasAny(low, high, trials.length == 0 ? 1 : trials[i])) {
        rows.blame(i, () -> range.get() + ", where the response cannot lie.");
      }
    }
  }

  private static double kind(String word) {
    return IntStream.range(0, KINDS.size())
        .filter(k -> !word.isEmpty() && KINDS.get(k).startsWith(word))
        .mapToDouble(k -> k - 1)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** A row that is both censored and truncated lies in both intervals. */
  private double[][] censor(Expression variable) {
    double[][] ends = open();
    if (response.length == 0) {
      return ends;
    }
    double[] kinds = rows.parsed(variable, Intervals::kind);
    IntToDoubleFunction end = values(Addition.END, Double.NaN);
    for (int i = 0; i < kinds.length; i++) {
      double kind = kinds[i];
      double y = response[i];
      double second = end.applyAsDouble(i);
      if (kind == 0) {
        continue;
      }
      ends[0][i] = kind == -1 ? truncation[0][i] : support.store(y);
      ends[1][i] = upTo(kind == -1 ? y : kind == 1 ? Double.POSITIVE_INFINITY : second, i);
      ends[1][i] =
          Double.isNaN(ends[1][i]) || truncation[1][i] < ends[1][i] ? truncation[1][i] : ends[1][i];
      if (kind != -1 && kind != 1 && kind != 2) {
        rows.blame(
            i,
            () ->
                "cens("
                    + variable.label()
                    + ") must be -1, 0, 1 or 2, or in words left, none, right or interval.");
      } else if (kind == 2 && !(second > y)) {
        rows.blame(
            i,
            () ->
                "the row is censored in an interval from "
                    + Cells.show(y)
                    + ", and needs a larger end, as in cens("
                    + variable.label()
                    + ", y2).");
      } else if (ends[0][i] >= ends[1][i] || (trials.length > 0 && ends[0][i] >= trials[i])) {
        rows.blame(
            i,
            () ->
                "the row is censored at "
                    + Cells.show(y)
                    + ", beyond which the response cannot lie.");
      } else if (Double.isNaN(ends[0][i]) && Double.isNaN(ends[1][i])) {
        rows.blame(
            i,
            () ->
                "the row is censored at "
                    + Cells.show(y)
                    + ", which leaves every value open. Remove it.");
      }
    }
    return ends;
  }
}
