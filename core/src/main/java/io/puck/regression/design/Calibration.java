package io.puck.regression.design;

import io.puck.regression.family.Family;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Formula;
import io.puck.regression.formula.Group;
import io.puck.regression.smooth.Splines;
import io.puck.table.Column;
import io.puck.table.Needs;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * All that a formula takes from its training data, and so all that it needs in order to score
 * others.
 *
 * @param available every column of the table, which a dot in the formula stands for
 * @param bases by the label of each {@code scale}, {@code poly} or {@code s}, its arrays of
 *     constants
 * @param groups for each group term, its levels
 * @param categories the values of a categorical or ordinal response
 */
public record Calibration(
    String formula,
    Family family,
    List<String> available,
    List<Column> columns,
    Map<String, List<double[]>> bases,
    List<List<List<String>>> groups,
    List<String> categories)
    implements Serializable {

  /** The columns that a formula uses, each as its use needs. */
  public static Needs needs(Formula formula, Family family) {
    Set<String> factors = new HashSet<>(formula.factorColumns());
    if (family.isCategorical()) {
      formula.response().columns().forEach(factors::add);
    }
    return new Needs(formula.columns(), factors, formula.labelColumns());
  }

  public static Calibration of(String text, Family family, List<String> available, Table table) {
    return of(text, family, available, table, List.of());
  }

  /**
   * For one group of a larger table.
   *
   * @param words if not empty, those for 0 and 1 in a response that is text, as the table may lack
   *     one
   */
  public static Calibration of(
      String text, Family family, List<String> available, Table table, List<String> words) {
    Formula formula = Formula.parse(text, available);
    Variables variables = Variables.calibrate(formula, table);
    Column response = variables.factor(formula.response());
    if (!words.isEmpty()
        && response != null
        && (response.type() == Column.Type.TEXT
            || formula.response() instanceof Expression.AsFactor)) {
      variables
          .columns()
          .put(
              response.name(),
              new Column(response.name(), response.index(), response.type(), words));
    }
    Outcomes.checkTypes(formula, family, variables);
    Intervals.requireEnds(formula.left(), table);
    Map<String, List<double[]>> bases = new TreeMap<>();
    variables
        .bases()
        .forEach(
            (expression, basis) ->
                bases.put(expression.label(), List.of(basis.alpha(), basis.norm())));
    variables
        .smooths()
        .forEach((expression, splines) -> bases.put(expression.label(), splines.arrays()));
    Map<List<String>, List<List<String>>> levels = new HashMap<>();
    return new Calibration(
        text,
        family,
        List.copyOf(available),
        variables.named(List.copyOf(table.columns().keySet())),
        bases,
        formula.groups().stream()
            .map(
                group ->
                    levels.computeIfAbsent(
                        group.by(), by -> Grouping.find(variables.named(by), table)))
            .toList(),
        Outcomes.categories(formula, family, variables, table));
  }

  public Formula parsed() {
    return Formula.parse(formula, available);
  }

  /** The levels of each set of columns that names groups. */
  Function<List<String>, Grouping> groupings(Variables variables) {
    List<List<String>> order = parsed().groups().stream().map(Group::by).toList();
    return by -> new Grouping(variables.named(by), groups.get(order.indexOf(by)));
  }

  /** For chunks that hold these columns, in this order. */
  Variables variables(Formula parsed, List<String> names) {
    Map<String, Column> placed = new HashMap<>();
    columns.forEach(
        column ->
            placed.put(
                column.name(),
                new Column(
                    column.name(), names.indexOf(column.name()), column.type(), column.levels())));
    Map<Expression, Basis> found = new HashMap<>();
    Map<Expression, Splines> smooths = new HashMap<>();
    for (Expression each : parsed.variables().flatMap(Expression::walk).toList()) {
      List<double[]> arrays = bases.get(each.label());
      if (arrays != null && each instanceof Expression.Smooth smooth) {
        smooths.put(each, Splines.of(arrays, smooth.cyclic()));
      } else if (arrays != null) {
        found.put(each, new Basis(arrays.get(0), arrays.get(1)));
      }
    }
    return new Variables(placed, found, smooths);
  }
}
