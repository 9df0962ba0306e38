package io.puck.stan.check;

import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.List;
import java.util.stream.Stream;

/** Checks the functions that take a function, and writes out {@code reduce_sum}. */
public final class HigherOrder {
  private static final Expression.Literal ZERO = Expression.Literal.of(0);
  private static final Expression.Literal ONE = Expression.Literal.of(1);

  /** Their names. */
  public static final List<String> NAMES =
      Stream.concat(Stream.of("reduce_sum", "reduce_sum_static"), Solvers.NAMES.stream()).toList();

  private final Callback callback;
  private final Scope scope;
  private final Temporaries temporaries;

  private HigherOrder(Callback callback) {
    this.callback = callback;
    this.scope = callback.scope;
    this.temporaries = callback.temporaries;
  }

  static boolean isOne(String name) {
    return NAMES.contains(name);
  }

  static boolean isReduction(Expr.Call call) {
    return call.name().equals("reduce_sum") || call.name().equals("reduce_sum_static");
  }

  static Expression check(Expr.Call call, Scope scope) {
    Callback callback = new Callback(call, scope);
    return callback.temporaries.before(
        isReduction(call) ? new HigherOrder(callback).wholeSum() : new Solvers(callback).check());
  }

  /** {@code target += reduce_sum(...)}, of which the sampler may ask for one subset. */
  static Statement increment(Expr.Call call, Scope scope) {
    Callback callback = new Callback(call, scope);
    return callback.temporaries.before(new HigherOrder(callback).slicedSum());
  }

  private Expression wholeSum() {
    Expression terms = terms();
    Expression size = Calls.builtin("size", scope, terms);
    return new Expression.Conditional(
        Type.REAL,
        size,
        callback.invoke(Type.REAL, List.of(terms, ONE, size), callback.rest(3)),
        Expression.Literal.of(0.0));
  }

  private Statement slicedSum() {
    Expression terms = terms();
    List<Expression> shared = callback.rest(3);
    Expression size = temporaries.hold(Calls.builtin("size", scope, terms));
    Expression slices = temporaries.hold(Calls.builtin("slice_count__", scope, size));
    Variable slice = new Variable("", Type.INT, Variable.Role.LOOP, scope.block);
    Temporaries inner = new Temporaries();
    Expression skipped =
        Calls.builtin("slice_edge__", scope, size, new Expression.Read(slice), ZERO);
    Expression from = inner.hold(Calls.builtin("+", scope, skipped, ONE));
    Expression to =
        inner.hold(Calls.builtin("slice_edge__", scope, size, new Expression.Read(slice), ONE));
    Expression weight = Calls.builtin("slice_weight__", scope);
    Expression part =
        Expressions.index(
            terms, List.of(new Expression.Index(true, from, to)), callback.call.place());
    Expression taken =
        new Expression.Conditional(
            terms.type(), Calls.builtin("==", scope, weight, ONE), terms, part);
    Expression sum =
        Calls.builtin(
            "*", scope, weight, callback.invoke(Type.REAL, List.of(taken, from, to), shared));
    Statement add =
        new Statement.If(
            Calls.builtin("<=", scope, from, to),
            new Statement.Increment(sum),
            new Statement.Group(List.of()));
    return new Statement.For(slice, ONE, slices, inner.before(add));
  }

  private Expression terms() {
    Expression terms = Expressions.check(callback.text(1), scope);
    if (terms.type().arrays() == 0 || terms.type().isComposite()) {
      throw callback
          .text(1)
          .place()
          .error(
              "reduce_sum slices an array of ints, reals, vectors or matrices, but this is "
                  + terms.type()
                  + ".");
    }
    Expression held = temporaries.hold(terms);
    temporaries.add(
        new Statement.Evaluate(
            Calls.builtin(
                "grainsize__",
                scope,
                Expressions.check(callback.text(2), Type.INT, "the grain size", scope))));
    return held;
  }
}
