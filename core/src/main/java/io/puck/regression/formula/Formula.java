package io.puck.regression.formula;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A parsed formula.
 *
 * @param terms in R's order, which is by degree and then as written; each a product of variables
 */
public record Formula(
    Expression response,
    @Nullable Expression trials,
    @Nullable Expression weights,
    boolean intercept,
    List<List<Expression>> terms,
    List<Expression> offsets,
    List<Group> groups)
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

  /** Every variable that is evaluated, the response first. */
  public Stream<Expression> variables() {
    return Stream.of(
            Stream.of(response),
            Stream.ofNullable(trials),
            Stream.ofNullable(weights),
            terms.stream().flatMap(List::stream),
            groups.stream().flatMap(group -> group.terms().stream()).flatMap(List::stream),
            offsets.stream())
        .flatMap(Function.identity())
        .distinct();
  }

  public List<String> columns() {
    return columns(variables());
  }

  /** The columns that a prediction needs. */
  public List<String> predictorColumns() {
    Stream<List<Expression>> slopes = groups.stream().flatMap(group -> group.terms().stream());
    return columns(
        Stream.concat(
            Stream.ofNullable(trials),
            Stream.of(terms.stream(), slopes, Stream.of(offsets))
                .flatMap(Function.identity())
                .flatMap(List::stream)));
  }

  private List<String> columns(Stream<Expression> variables) {
    return Stream.concat(
            variables.distinct().flatMap(Expression::columns),
            groups.stream().flatMap(group -> group.by().stream()))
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
        .filter(variable -> variable.isCall(Expression.Operation.FACTOR))
        .flatMap(Expression::columns)
        .collect(Collectors.toSet());
  }
}
