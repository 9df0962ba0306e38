package io.puck.stan.generate;

import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A statement of the model block that is a regression's likelihood: a sum over rows, of a linear
 * predictor whose multiples are data.
 *
 * @param conditions the tests of data that it is under, each with whether it must hold
 * @param range the bounds of its loop, if it is written a row at a time
 * @param trials null if each row has one
 * @param auxiliary the family's scale or shape, if it has one
 * @param rest the model block without it
 */
record LinearLikelihood(
    String family,
    List<Condition> conditions,
    List<Expression> range,
    Expression response,
    @Nullable Expression trials,
    List<Term> terms,
    @Nullable Expression auxiliary,
    Statement rest) {
  record Condition(Expression test, boolean holds) {}

  /** With no data it is an intercept, and with no coefficients an offset. */
  record Term(int sign, @Nullable Expression data, @Nullable Expression coefficients) {}

  /** The expressions that {@link #writeValues} evaluates. */
  Stream<Part> values() {
    return Part.of(terms.stream().map(Term::coefficients).toList(), auxiliary).stream();
  }

  /** Whether {@link #writeRows} does. */
  boolean reads(Variable variable) {
    return Part.of(
            conditions.stream().map(Condition::test).toList(),
            range,
            response,
            trials,
            terms.stream().map(Term::data).toList())
        .stream()
        .anyMatch(
            code ->
                code.contains(
                    part -> part instanceof Expression.Read read && read.variable() == variable));
  }

  /** Writes code that hands the data to {@link Machine#linear}. */
  void writeRows(Frame frame, Sheet outer) {
    Sheet sheet = outer;
    for (Condition condition : conditions) {
      Sheet inner = outer.fresh();
      sheet.branch(
          Values.of(condition.test(), frame, sheet).text()
              + (condition.holds() ? " != 0" : " == 0"),
          inner,
          outer.fresh());
      sheet = inner;
    }
    sheet.line(
        "linear.rows = new LinearRows(\""
            + family
            + "\", "
            + Values.boxed(response, frame, sheet)
            + ")");
    if (!range.isEmpty()) {
      sheet.line(
          "linear.rows.range("
              + Values.of(range.get(0), frame, sheet).text()
              + ", "
              + Values.of(range.get(1), frame, sheet).text()
              + ")");
    }
    if (trials != null) {
      sheet.line("linear.rows.trials(" + Values.boxed(trials, frame, sheet) + ")");
    }
    for (Term term : terms) {
      Expression data = term.data();
      sheet.line(
          data == null
              ? "linear.rows.intercept()"
              : "linear.rows."
                  + (term.coefficients() == null ? "offset(" : "columns(")
                  + term.sign()
                  + ", "
                  + Values.boxed(data, frame, sheet)
                  + ")");
    }
  }

  /** The same for the values that the likelihood takes, at the current point. */
  void writeValues(Frame frame, Sheet sheet) {
    sheet.line("linear.begin()");
    for (Term term : terms) {
      Expression coefficients = term.coefficients();
      if (coefficients != null) {
        String method = term.data() == null ? "addToIntercept(" + term.sign() + ", " : "add(";
        sheet.line("linear." + method + Values.boxed(coefficients, frame, sheet) + ")");
      }
    }
    if (auxiliary != null) {
      sheet.line("linear.addPositive(" + Values.boxed(auxiliary, frame, sheet) + ")");
    }
  }
}
