package io.puck.regression.design;

import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.family.Family;
import io.puck.regression.family.ResponseModel;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Formula;
import io.puck.regression.formula.Response;
import io.puck.table.Cells;
import io.puck.table.Column;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns of some rows that take no coefficient. Those that the formula lacks are empty. */
record Outcomes(
    double[] response, double[] offset, double[] trials, double[] weights, double[][] additions) {

  private static final int MOST_CATEGORIES = 100;

  /** Refuses columns and additions that do not suit the family. */
  static void checkTypes(Formula formula, Family family, Variables variables) {
    if (family.hasTrials() != formula.left().has(Response.Addition.TRIALS)) {
      throw new BadInputException(
          family.hasTrials()
              ? "--family "
                  + family.label()
                  + " needs the number of trials, as in y | trials(n) ~ x. For a response of 0 or"
                  + " 1, use --family bernoulli."
              : "trials() goes with --family binomial or beta_binomial, as does cbind(), not with "
                  + family.label()
                  + ".");
    }
    Column response = variables.factor(formula.response());
    if (family.isOrdinal() && !formula.mean().intercept()) {
      throw new BadInputException(
          "--family cumulative needs the intercept, whose place its thresholds take.");
    }
    boolean declared = formula.response() instanceof Expression.AsFactor;
    boolean text = response != null && response.type() == Column.Type.TEXT;
    if (family.isCategorical()) {
      if (!declared && !(formula.response() instanceof Expression.Name)) {
        throw new BadInputException("--family categorical needs a plain column for its response.");
      }
    } else if (family.isOrdinal()) {
      if (response != null
          && text
          && !(formula.response() instanceof Expression.AsFactor factor
              && !factor.levels().isEmpty())) {
        throw new BadInputException(
            "--family cumulative needs the order of the categories of '"
                + response.name()
                + "'. Put them in order in the formula, as in factor("
                + response.name()
                + ", levels = c("
                + Spelling.list(response.levels().stream().map(level -> '"' + level + '"').toList())
                + ")) ~ x.");
      }
    } else if (declared && !family.isBinary()) {
      throw new BadInputException(
          "--family " + family.label() + " needs numbers for its response, not a factor.");
    } else if (response == null || !(text || declared) || !family.isBinary()) {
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
    formula
        .left()
        .additions()
        .forEach(
            (addition, variable) -> {
              if (addition != Response.Addition.CENSORING) {
                variables.requireNumeric(variable, addition.function() + "()");
              }
            });
  }

  /** The values of a categorical response; or for an ordinal one, as in brms, 1 to the largest. */
  static List<String> categories(Formula formula, Family family, Variables variables, Table table) {
    List<String> categories = List.of();
    String tooMany = "more.";
    if (formula.response() instanceof Expression.AsFactor factor
        && (family.isOrdinal() || family.isCategorical())) {
      categories = variables.withLevels(factor, family.isOrdinal()).levels();
    } else if (family.isCategorical()) {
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

  /** The additions are the response's, and then the offsets of any further linear predictors. */
  static Outcomes of(
      Response left,
      ResponseModel model,
      List<List<Expression>> offsets,
      Variables variables,
      CheckedRows rows,
      boolean hasResponse) {
    Family family = model.family();
    double[] response =
        hasResponse ? response(left.variable(), family, variables, rows) : new double[0];
    double[] trials = nonNegative(left.get(Response.Addition.TRIALS), "trials", true, rows);
    double[] weights =
        nonNegative(
            hasResponse ? left.get(Response.Addition.WEIGHTS) : null, "weights", false, rows);
    List<double[]> additions = new ArrayList<>();
    if (model.additions().hasErrors()) {
      additions.add(errors(left, rows));
    }
    double[] given = model.additions().columns() == 0 ? response : response.clone();
    for (int i = 0; i < response.length; i++) {
      double y = response[i];
      String unmet = family.support().unmet(y, trials.length == 0 ? 1 : trials[i]);
      if (unmet != null) {
        rows.blame(
            i,
            () ->
                "the response "
                    + left.variable().label()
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
    additions.addAll(Intervals.of(left, family.support(), given, trials, rows));
    offsets.stream()
        .skip(1)
        .filter(each -> !each.isEmpty())
        .forEach(each -> additions.add(sum(each, rows)));
    return new Outcomes(
        response, sum(offsets.get(0), rows), trials, weights, additions.toArray(double[][]::new));
  }

  private static double[] response(
      Expression variable, Family family, Variables variables, CheckedRows rows) {
    if (family.isOrdinal() && variable instanceof Expression.AsFactor factor) {
      return Arrays.stream(rows.categories(variables.withLevels(factor, true)))
          .map(position -> position + 1)
          .toArray();
    }
    return family.isCategorical() && variable instanceof Expression.Name name
        ? rows.categories(variables.named(List.of(name.column())).get(0))
        : rows.values(variable);
  }

  private static double[] sum(List<Expression> offsets, CheckedRows rows) {
    double[] sum = new double[offsets.isEmpty() ? 0 : rows.rows().length];
    offsets.forEach(each -> Vectors.addScaled(sum, 1, rows.values(each)));
    return sum;
  }

  private static double[] errors(Response left, CheckedRows rows) {
    double[] errors = nonNegative(left.get(Response.Addition.STANDARD_ERROR), "se", false, rows);
    IntStream.range(0, errors.length)
        .filter(i -> errors[i] == 0 && !left.keepsSigma())
        .findFirst()
        .ifPresent(i -> rows.blame(i, () -> "se() is 0, but must be above 0 unless sigma = TRUE."));
    return errors;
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
