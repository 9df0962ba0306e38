package io.puck.regression.formula;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The right side of a formula.
 *
 * @param terms in R's order, which is by degree and then as written; each a product of variables
 */
public record LinearFormula(
    boolean intercept, List<List<Expression>> terms, List<Expression> offsets, List<Group> groups)
    implements Serializable {
  /** The columns of each term that is not a group term. */
  public List<List<String>> termColumns() {
    return terms.stream()
        .map(term -> term.stream().flatMap(Expression::columns).distinct().toList())
        .toList();
  }

  Stream<Expression> variables() {
    return Stream.of(
            terms.stream(),
            groups.stream().flatMap(group -> group.terms().stream()),
            Stream.of(offsets))
        .flatMap(Function.identity())
        .flatMap(List::stream);
  }

  /** With any intercept as an ordinary coefficient, as in {@code 0 + Intercept}. */
  LinearFormula uncentred() {
    List<Expression> ones = List.of(new Expression.Ones());
    return intercept
        ? new LinearFormula(
            false, Stream.concat(Stream.of(ones), terms.stream()).toList(), offsets, groups)
        : this;
  }
}
