package io.puck.regression.design;

import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Formula;
import io.puck.table.Cells;
import io.puck.table.Column;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of some rows that take no coefficient. Those that the formula lacks are empty. */
record Outcomes(double[] response, double[] offset, double[] trials, double[] weights) {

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
    if (response == null || response.type() != Column.Type.TEXT || !family.isBinary()) {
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

  static Outcomes of(Formula formula, Family family, CheckedRows rows) {
    double[] response = rows.values(formula.response());
    double[] trials = nonNegative(formula.trials(), "trials", true, rows);
    double[] weights = nonNegative(formula.weights(), "weights", false, rows);
    for (int i = 0; i < response.length; i++) {
      double y = response[i];
      String unmet = family.unmetSupport(y, trials.length == 0 ? 1 : trials[i]);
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
      response[i] = family.takesLogResponse() ? Math.log(y) : y;
    }
    double[] offset = new double[formula.offsets().isEmpty() ? 0 : response.length];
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
