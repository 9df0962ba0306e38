package io.puck.stan.check;

import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Checks the functions that take a function: the ODE solvers and {@code reduce_sum}. */
public final class HigherOrder {
  private static final Expression.Literal ZERO = Expression.Literal.of(0);
  private static final Expression.Literal ONE = Expression.Literal.of(1);

  /** Their names. */
  public static final List<String> NAMES =
      List.of(
          "reduce_sum",
          "reduce_sum_static",
          "ode_rk45",
          "ode_rk45_tol",
          "ode_ckrk",
          "ode_ckrk_tol",
          "ode_adams",
          "ode_adams_tol",
          "ode_bdf",
          "ode_bdf_tol",
          "integrate_ode",
          "integrate_ode_rk45",
          "integrate_ode_adams",
          "integrate_ode_bdf");

  private final Expr.Call call;
  private final Scope scope;
  private final String function;
  private final Temporaries temporaries = new Temporaries();

  private HigherOrder(Expr.Call call, Scope scope) {
    this.call = call;
    this.scope = scope;
    if (call.arguments().isEmpty()
        || !(call.arguments().get(0) instanceof Expr.Name name)
        || scope.find(name.name()).isPresent()
        || scope.routines.named(Calls.normalised(name.name())).isEmpty()) {
      throw call.place()
          .error(
              "the first argument of "
                  + call.name()
                  + " must name one of the program's functions.");
    }
    this.function = name.name();
    if (function.matches(".*_(rng|lp|jacobian)")
        || (!isReduction(call) && Calls.takesBar(function))) {
      throw name.place().error(call.name() + " cannot take a function with this suffix.");
    }
    Calls.requireAllowed(function, name.place(), scope);
  }

  static boolean isOne(String name) {
    return NAMES.contains(name);
  }

  static boolean isReduction(Expr.Call call) {
    return call.name().equals("reduce_sum") || call.name().equals("reduce_sum_static");
  }

  static Expression check(Expr.Call call, Scope scope) {
    HigherOrder checker = new HigherOrder(call, scope);
    return checker.temporaries.before(isReduction(call) ? checker.wholeSum() : checker.solve());
  }

  /** {@code target += reduce_sum(...)}, of which the sampler may ask for one subset. */
  static Statement increment(Expr.Call call, Scope scope) {
    HigherOrder checker = new HigherOrder(call, scope);
    return checker.temporaries.before(checker.slicedSum());
  }

  private Expression wholeSum() {
    Expression terms = terms();
    Expression size = Calls.builtin("size", scope, terms);
    return new Expression.Conditional(
        Type.REAL,
        size,
        invoke(Type.REAL, List.of(terms, ONE, size), rest(3)),
        Expression.Literal.of(0.0));
  }

  private Statement slicedSum() {
    Expression terms = terms();
    List<Expression> shared = rest(3);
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
        Expressions.index(terms, List.of(new Expression.Index(true, from, to)), call.place());
    Expression taken =
        new Expression.Conditional(
            terms.type(), Calls.builtin("==", scope, weight, ONE), terms, part);
    Expression sum =
        Calls.builtin("*", scope, weight, invoke(Type.REAL, List.of(taken, from, to), shared));
    Statement add =
        new Statement.If(
            Calls.builtin("<=", scope, from, to),
            new Statement.Increment(sum),
            new Statement.Group(List.of()));
    return new Statement.For(slice, ONE, slices, inner.before(add));
  }

  private Expression terms() {
    Expression terms = Expressions.check(text(1), scope);
    if (terms.type().arrays() == 0) {
      throw text(1).place().error("reduce_sum slices an array, but this is " + terms.type() + ".");
    }
    Expression held = temporaries.hold(terms);
    temporaries.add(
        new Statement.Evaluate(
            Calls.builtin(
                "grainsize__",
                scope,
                Expressions.check(text(2), Type.INT, "the grain size", scope))));
    return held;
  }

  private Expression solve() {
    boolean old = call.name().startsWith("integrate");
    Type stateType = old ? Type.REAL.array() : Type.VECTOR;
    List<Expression> inputs = new ArrayList<>();
    inputs.add(Expressions.check(text(1), stateType, "the initial state", scope));
    inputs.add(Expressions.check(text(2), Type.REAL, "the initial time", scope));
    inputs.add(Expressions.check(text(3), Type.REAL.array(), "the times", scope));
    boolean hasControls = old ? call.arguments().size() > 7 : call.name().endsWith("_tol");
    boolean stiff = call.name().contains("bdf");
    if (hasControls) {
      int first = old ? 7 : 4;
      inputs.add(data(first, Type.REAL, "the relative tolerance"));
      inputs.add(data(first + 1, Type.REAL, "the absolute tolerance"));
      inputs.add(
          Expressions.promote(
              data(first + 2, old ? Type.REAL : Type.INT, "the most steps"), Type.REAL));
    } else {
      boolean strict = stiff || call.name().contains("adams");
      DoubleStream.of(strict ? 1e-10 : 1e-6, strict ? 1e-10 : 1e-6, strict ? 1e8 : 1e6)
          .forEach(value -> inputs.add(Expression.Literal.of(value)));
    }
    if (old && call.arguments().size() > 10) {
      throw text(10).place().error(call.name() + " takes 7 or 10 arguments.");
    }
    List<Expression> shared =
        old
            ? temporaries.hold(
                List.of(
                    Expressions.check(text(4), stateType, "the parameters", scope),
                    data(5, stateType, "the real data"),
                    data(6, Type.INT.array(), "the int data")))
            : rest(hasControls ? 7 : 4);
    Variable time = new Variable("", Type.REAL, Variable.Role.TEMPORARY, null);
    Variable state = new Variable("", stateType, Variable.Role.TEMPORARY, null);
    Expression derivative =
        invoke(stateType, List.of(new Expression.Read(time), new Expression.Read(state)), shared);
    return new Expression.Solve(stiff, time, state, derivative, inputs);
  }

  private Expression invoke(Type result, List<Expression> own, List<Expression> shared) {
    String name = Calls.normalised(function);
    List<Expression> arguments = Stream.concat(own.stream(), shared.stream()).toList();
    Expression value = Calls.apply(name, arguments, !name.equals(function), text(0).place(), scope);
    List<Type> ownTypes = own.stream().map(Expression::type).toList();
    if (!(value instanceof Expression.Call user)
        || !value.type().equals(result)
        || !user.routine().types().subList(1, own.size()).equals(ownTypes.subList(1, own.size()))) {
      throw text(0)
          .place()
          .error(
              "for "
                  + call.name()
                  + ", '"
                  + name
                  + "' must return "
                  + result
                  + ", and its arguments must start with "
                  + ownTypes
                  + ".");
    }
    return value;
  }

  private List<Expression> rest(int from) {
    return temporaries.hold(
        Expressions.check(call.arguments().subList(from, call.arguments().size()), scope));
  }

  private Expression data(int index, Type type, String what) {
    Expression value = Expressions.check(text(index), type, what, scope);
    if (!scope.isData(value)) {
      throw text(index).place().error(what + " must be data.");
    }
    return value;
  }

  private Expr text(int index) {
    if (index >= call.arguments().size()) {
      throw call.place().error(call.name() + " has too few arguments.");
    }
    return call.arguments().get(index);
  }
}
