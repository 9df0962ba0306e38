package io.puck.regression.formula;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A parsed formula.
 *
 * @param further the formulas for other parameters than the mean, by their names
 * @param fixed the values of those that are not estimated
 */
public record Formula(
    Response left,
    LinearFormula mean,
    Map<String, LinearFormula> further,
    Map<String, Double> fixed)
    implements Serializable {

  /** Parses a formula over a table with these columns. */
  public static Formula parse(String text, List<String> columns) {
    return new FormulaParser(text, columns).parse();
  }

  /** Refuses a formula that would be wrong whatever the columns. */
  public static void checkSyntax(String text) {
    new FormulaParser(text, null).parse();
  }

  /** Whether a formula has a column's name anywhere in it. */
  public static boolean mentions(String text, String column) {
    return new Tokens(text).hasName(column);
  }

  /** With only the group terms that a {@code re_formula} keeps, over a table with these columns. */
  public Formula keeping(String reFormula, List<String> columns) {
    return KeptGroups.apply(this, reFormula, columns);
  }

  /** Of a single trial. */
  public Formula withoutTrials() {
    Map<Response.Addition, Expression> additions = new HashMap<>(left.additions());
    additions.remove(Response.Addition.TRIALS);
    return new Formula(
        new Response(left.variable(), additions, left.keepsSigma()), mean, further, fixed);
  }

  public Expression response() {
    return left.variable();
  }

  public boolean isWeighted() {
    return left.has(Response.Addition.WEIGHTS);
  }

  /** That of the mean first. */
  public Stream<LinearFormula> rightSides() {
    return Stream.concat(Stream.of(mean), further.values().stream());
  }

  public List<Group> groups() {
    return rightSides().flatMap(side -> side.groups().stream()).toList();
  }

  /** Every variable that is evaluated, the response first. */
  public Stream<Expression> variables() {
    return Stream.concat(Stream.of(response()), predictors(addition -> true)).distinct();
  }

  private Stream<Expression> predictors(Predicate<Response.Addition> additions) {
    return Stream.concat(left.additions(additions), rightSides().flatMap(LinearFormula::variables));
  }

  public List<String> columns() {
    return columns(variables());
  }

  /** The columns that a prediction needs. */
  public List<String> predictorColumns() {
    return columns(predictors(Response.Addition::isNeededToPredict));
  }

  private List<String> columns(Stream<Expression> variables) {
    return Stream.concat(
            variables.distinct().flatMap(Expression::columns),
            groups().stream().flatMap(group -> group.by().stream()))
        .distinct()
        .toList();
  }

  /** The columns that name groups or are read as dates, and have no other use. */
  public Set<String> labelColumns() {
    Set<String> labels = new HashSet<>(columns());
    variables()
        .flatMap(Expression::walk)
        .filter(Expression.Name.class::isInstance)
        .flatMap(Expression::columns)
        .forEach(labels::remove);
    return labels;
  }

  /** The columns inside {@code factor()}. */
  public Set<String> factorColumns() {
    return variables()
        .flatMap(Expression::walk)
        .filter(Expression.AsFactor.class::isInstance)
        .flatMap(Expression::columns)
        .collect(Collectors.toSet());
  }
}
