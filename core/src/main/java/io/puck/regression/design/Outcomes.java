package io.puck.regression.design;

import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Formula;
import io.puck.table.Cells;
import io.puck.table.Column;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of some rows that take no coefficient. Those that the formula lacks are empty. */
record Outcomes(double[] response, double[] offset, double[] trials, double[] weights) {

  private static final int MOST_CATEGORIES = 100;

  /** Refuses columns and additions that do not suit the family. */
  static void checkTypes(Formula formula, Family family, Variables variables) {
    if (family.hasTrials() != (formula.trials() != null)) {
      throw new BadInputException(
          family.hasTrials()
              ? "--family "
                  + family.label()
                  + " needs the number of trials, as in y | trials(n) ~ x. For a response of 0 or"
                  + " 1, use --family bernoulli."
              : "trials() goes with --family binomial, not " + family.label() + ".");
    }
    Column response = variables.factor(formula.response());
    if (family.isOrdinal() && !formula.intercept()) {
      throw new BadInputException(
          "--family cumulative needs the intercept, whose place its thresholds take.");
    }
    if (family.isCategorical()) {
      if (!(formula.response() instanceof Expression.Name)) {
        throw new BadInputException("--family categorical needs a plain column for its response.");
      }
    } else if (response == null || response.type() != Column.Type.TEXT || !family.isBinary()) {
      variables.requireNumeric(formula.response(), "--family " + family.label());
    } else if (response.levels().size() != 2) {
      throw new BadInputException(
          "--family bernoulli needs a text response to have two values, but '"
              + response.name()
              + "' has "
              + response.levels().size()
              + ": "
              + Spelling.list(response.levels().stream().map(Cells::quote).toList())
              + ". Code it as 0 and 1.");
    }
    Stream.ofNullable(formula.trials())
        .forEach(trials -> variables.requireNumeric(trials, "trials()"));
    Stream.ofNullable(formula.weights())
        .forEach(weights -> variables.requireNumeric(weights, "weights()"));
  }

  /** The values of a categorical response; or for an ordinal one, as in brms, 1 to the largest. */
  static List<String> categories(Formula formula, Family family, Variables variables, Table table) {
    List<String> categories = List.of();
    String tooMany = "more.";
    if (family.isCategorical()) {
      categories = variables.named(formula.response().columns().toList()).get(0).levels();
    } else if (family.isOrdinal()) {
      double largest =
          table.reduce(
              chunk ->
                  Arrays.stream(new CheckedRows(chunk, variables).values(formula.response()))
                      .filter(Double::isFinite)
                      .max()
                      .orElse(0),
              Math::max);
      tooMany =
          "the value "
              + Cells.show(largest)
              + ". Number the categories 1, 2, 3 and so on, and give any code for no answer in"
              + " --missing.";
      categories =
          IntStream.rangeClosed(1, (int) Math.min(largest, MOST_CATEGORIES + 1))
              .mapToObj(Integer::toString)
              .toList();
    } else {
      return categories;
    }
    if (categories.size() < 2 || categories.size() > MOST_CATEGORIES) {
      throw new BadInputException(
          "--family "
              + family.label()
              + " needs from 2 to "
              + MOST_CATEGORIES
              + " categories, but "
              + formula.response().label()
              + " has "
              + (categories.size() < 2 ? "fewer." : tooMany));
    }
    return categories;
  }

  /** The categories that some row of an ordinal response has. */
  static List<String> taken(Expression response, Variables variables, Table table) {
    BitSet taken =
        table.reduce(
            chunk -> {
              BitSet own = new BitSet();
              Arrays.stream(new CheckedRows(chunk, variables).values(response))
                  .filter(y -> y >= 1 && y <= MOST_CATEGORIES)
                  .forEach(y -> own.set((int) y));
              return own;
            },
            (all, more) -> {
              all.or(more);
              return all;
            });
    return taken.stream().mapToObj(Integer::toString).toList();
  }

  static Outcomes of(Formula formula, Family family, CheckedRows rows, boolean hasResponse) {
    double[] response =
        !hasResponse
            ? new double[0]
            : family.isCategorical()
                ? rows.categories(formula.response())
                : rows.values(formula.response());
    double[] trials = nonNegative(formula.trials(), "trials", true, rows);
    double[] weights = nonNegative(hasResponse ? formula.weights() : null, "weights", false, rows);
    for (int i = 0; i < response.length; i++) {
      double y = response[i];
      String unmet = family.support().unmet(y, trials.length == 0 ? 1 : trials[i]);
      if (unmet != null) {
        rows.blame(
            i,
            () ->
                "the response "
                    + formula.response().label()
                    + " is "
                    + Cells.show(y)
                    + ", but --family "
                    + family.label()
                    + " needs "
                    + unmet
                    + ".");
        break;
      }
      response[i] = family.support().store(y);
    }
    double[] offset = new double[formula.offsets().isEmpty() ? 0 : rows.rows().length];
    formula.offsets().forEach(each -> Vectors.addScaled(offset, 1, rows.values(each)));
    return new Outcomes(response, offset, trials, weights);
  }

  private static double[] nonNegative(
      @Nullable Expression variable, String role, boolean whole, CheckedRows rows) {
    if (variable == null) {
      return new double[0];
    }
    double[] values = rows.values(variable);
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      if (value < 0 || (whole && value != Math.rint(value))) {
        rows.blame(
            i,
            () ->
                role
                    + "("
                    + variable.label()
                    + ") is "
                    + Cells.show(value)
                    + ", but must be a "
                    + (whole ? "whole " : "")
                    + "number of at least 0.");
        break;
      }
    }
    return values;
  }
}
