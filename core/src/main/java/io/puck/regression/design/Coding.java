package io.puck.regression.design;

import io.puck.model.density.Spelling;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Formula;
import io.puck.table.Cells;
import io.puck.table.Column;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How a table's levels are coded, which gives the coefficients' names their meaning.
 *
 * @param response the column, or the expression, on the left of the formula
 * @param outcomes the levels or categories that the response takes, in order; empty for a number
 * @param factors the sorted levels of each factor among the predictors
 * @param contrasted the factors whose first level some term leaves out
 */
public record Coding(
    Family family,
    String response,
    List<String> outcomes,
    Map<String, List<String>> factors,
    Set<String> contrasted)
    implements Serializable {

  /** Refuses nothing, since the table may be about to be cut into groups that are fitted apart. */
  public static Coding of(Formula formula, Family family, Table table) {
    Variables variables = new Variables(new HashMap<>(table.columns()), Map.of(), Map.of());
    Map<String, List<String>> factors = new LinkedHashMap<>();
    Set<String> contrasted = new HashSet<>();
    formula
        .rightSides()
        .forEach(side -> note(side.intercept(), side.terms(), variables, factors, contrasted));
    formula
        .groups()
        .forEach(group -> note(group.intercept(), group.terms(), variables, factors, contrasted));
    Expression response = formula.response();
    return new Coding(
        family,
        response instanceof Expression.Name || response instanceof Expression.AsFactor
            ? response.columns().findFirst().orElseThrow()
            : response.label(),
        outcomes(response, family, variables, table),
        factors,
        contrasted);
  }

  private static void note(
      boolean intercept,
      List<List<Expression>> terms,
      Variables variables,
      Map<String, List<String>> factors,
      Set<String> contrasted) {
    List<int[]> firstLevels = Contrasts.firstLevels(intercept, terms, variables);
    for (int t = 0; t < terms.size(); t++) {
      for (int i = 0; i < terms.get(t).size(); i++) {
        Column factor = variables.factor(terms.get(t).get(i));
        if (factor != null) {
          factors.put(factor.name(), factor.levels());
          if (firstLevels.get(t)[i] > 0) {
            contrasted.add(factor.name());
          }
        }
      }
    }
  }

  private static List<String> outcomes(
      Expression response, Family family, Variables variables, Table table) {
    if (response instanceof Expression.AsFactor factor) {
      return variables.withLevels(factor, false).levels();
    }
    if (!(response instanceof Expression.Name name)) {
      return List.of();
    }
    Column column = variables.named(List.of(name.column())).get(0);
    boolean text = column.type() == Column.Type.TEXT;
    if (family.isOrdinal() && !text) {
      return Outcomes.taken(response, variables, table);
    }
    return family.isCategorical() || (family.isBinary() && text) ? column.levels() : List.of();
  }

  /** The words for 0 and 1, if the response is binary and text; otherwise empty. */
  public List<String> binaryWords() {
    return family.isBinary() && outcomes.size() == 2 ? outcomes : List.of();
  }

  /** Names each factor's reference level, and says how a response that is text is coded. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (family.isCategorical() && !outcomes.isEmpty()) {
      notes.add("Each category is compared with " + Cells.quote(outcomes.get(0)) + ".");
    } else if (!binaryWords().isEmpty()) {
      notes.add(
          "'"
              + response
              + "' is 1 for "
              + Cells.quote(outcomes.get(1))
              + " and 0 for "
              + Cells.quote(outcomes.get(0))
              + ".");
    }
    factors.forEach(
        (name, levels) -> {
          if (contrasted.contains(name) && levels.size() > 1) {
            notes.add(
                "The reference level of '" + name + "' is " + Cells.quote(levels.get(0)) + ".");
          }
        });
    return notes;
  }

  /** Warnings for one group's rows, where they lack a level of the {@code whole} table. */
  public List<String> departuresFrom(Coding whole) {
    List<String> warnings = new ArrayList<>();
    // A binary response takes the whole table's two words, and so means the same in every group.
    if (whole.binaryWords().isEmpty()) {
      lacking(response, whole.outcomes, outcomes, !family.isOrdinal()).forEach(warnings::add);
    }
    whole.factors.forEach(
        (name, levels) -> {
          List<String> own = factors.get(name);
          if (own == null) {
            warnings.add(
                "'"
                    + name
                    + "' is a factor in the whole table, but holds only numbers in this group, and"
                    + " so gets a slope. Write factor("
                    + name
                    + ").");
          } else {
            lacking(name, levels, own, contrasted.contains(name)).forEach(warnings::add);
          }
        });
    return warnings;
  }

  private static Stream<String> lacking(
      String name, List<String> all, List<String> own, boolean hasReference) {
    Set<String> present = new HashSet<>(own);
    List<String> absent =
        all.stream().filter(level -> !present.contains(level)).map(Cells::quote).toList();
    if (absent.isEmpty() || own.isEmpty()) {
      return Stream.empty();
    }
    String lack = "This group has no rows where '" + name + "' is " + Spelling.list(absent) + ".";
    return Stream.of(
        hasReference && !own.get(0).equals(all.get(0))
            ? lack
                + " Its reference level is "
                + Cells.quote(own.get(0))
                + ", not "
                + Cells.quote(all.get(0))
                + ", so its intercept and coefficients do not mean what the same names do in groups"
                + " that have every level."
            : lack);
  }
}
