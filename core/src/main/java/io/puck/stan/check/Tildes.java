package io.puck.stan.check;

import static java.util.Objects.requireNonNull;

import io.puck.model.density.Spelling;
import io.puck.stan.library.Library;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks {@code ~} statements, and writes out their truncation. */
final class Tildes {
  /** Above this log of the lower tail, a mass is taken as a difference of upper tails. */
  private static final double NEARLY_ALL = -0.01;

  private final Stmt.Tilde tilde;
  private final Scope scope;
  private final String family;

  private Tildes(Stmt.Tilde tilde, Scope scope) {
    this.tilde = tilde;
    this.scope = scope;
    this.family = tilde.distribution().name();
  }

  static Statement check(Stmt.Tilde tilde, Scope scope) {
    return new Tildes(tilde, scope).check();
  }

  private Statement check() {
    Expr.Call distribution = tilde.distribution();
    if (Calls.takesBar(family) || distribution.barred()) {
      throw distribution
          .place()
          .error(
              "after ~, a distribution has no suffix and no bar.",
              "Write y ~ normal(mu, sigma), for example.");
    }
    List<Expression> arguments =
        new ArrayList<>(List.of(Expressions.check(tilde.variate(), scope)));
    arguments.addAll(Expressions.check(distribution.arguments(), scope));
    String density = density(arguments.stream().map(Expression::type).toList());
    if (tilde.lower() == null && tilde.upper() == null) {
      return new Statement.Increment(
          Calls.apply(density, arguments, true, distribution.place(), scope));
    }
    Temporaries temporaries = new Temporaries();
    List<Expression> held = temporaries.hold(arguments);
    temporaries.add(
        new Statement.Increment(Calls.apply(density, held, true, distribution.place(), scope)));
    return temporaries.before(
        truncate(density, held.get(0), held.subList(1, held.size()), temporaries));
  }

  private String density(List<Type> types) {
    List<String> names =
        Stream.of("_lpmf", "_lpdf")
            .map(suffix -> family + suffix)
            .filter(name -> Calls.exists(name, scope))
            .toList();
    if (names.isEmpty()) {
      Place place = tilde.distribution().place();
      List<String> known =
          Calls.names(scope).stream()
              .filter(name -> name.matches(".*_lp[dm]f"))
              .map(name -> name.replaceFirst("_lp.f$", ""))
              .toList();
      throw Library.whyMissing(family)
          .<RuntimeException>map(why -> new LeftOut(place.error(why)))
          .orElseGet(
              () ->
                  place.error(
                      "there is no distribution '" + family + "'.",
                      Spelling.suggest(family, known)));
    }
    return names.stream()
        .filter(name -> !Calls.choices(name, types, scope).isEmpty())
        .findFirst()
        .orElse(names.get(0));
  }

  private Statement truncate(
      String density, Expression variate, List<Expression> parameters, Temporaries temporaries) {
    if (variate.type().rank() > 1 || variate.type().isComposite()) {
      throw tilde.place().error("only a univariate distribution can be truncated.");
    }
    boolean discrete = density.endsWith("_lpmf");
    Expression lower = bound(tilde.lower(), discrete, temporaries);
    Expression upper = bound(tilde.upper(), discrete, temporaries);
    if (lower != null) {
      temporaries.add(require(builtin(">=", extreme("min", variate), lower)));
      lower = discrete ? builtin("-", lower, Expression.Literal.of(1)) : lower;
    }
    if (upper != null) {
      temporaries.add(require(builtin("<=", extreme("max", variate), upper)));
    }
    Expression count = builtin("size", variate);
    Optional<Expression> varying =
        parameters.stream()
            .filter(each -> each.type().rank() == 1 && !each.type().isComposite())
            .findFirst();
    if (varying.isEmpty() || !scope.routines.named(density).isEmpty()) {
      return new Statement.Increment(
          builtin("*", builtin("-", count), logMass(lower, upper, parameters)));
    }
    Variable index = new Variable("", Type.INT, Variable.Role.LOOP, scope.block);
    List<Expression> elements =
        parameters.stream()
            .map(
                each ->
                    each.type().rank() > 1
                        ? each
                        : builtin("nth__", each, new Expression.Read(index)))
            .toList();
    return new Statement.For(
        index,
        Expression.Literal.of(1),
        builtin("size", varying.get()),
        new Statement.Increment(builtin("-", logMass(lower, upper, elements))));
  }

  private @Nullable Expression bound(
      @Nullable Expr text, boolean discrete, Temporaries temporaries) {
    return text == null
        ? null
        : temporaries.hold(
            Expressions.check(text, discrete ? Type.INT : Type.REAL, "a truncation bound", scope));
  }

  private Expression extreme(String which, Expression variate) {
    return variate.type().isScalar()
        ? variate
        : builtin(which, Expressions.promote(variate, variate.type().promoted()));
  }

  private Statement require(Expression test) {
    return new Statement.Increment(builtin("require__", test));
  }

  /** The log of the mass above {@code lower} and up to {@code upper}. */
  private Expression logMass(
      @Nullable Expression lower, @Nullable Expression upper, List<Expression> parameters) {
    if (upper == null) {
      return tail("_lccdf", requireNonNull(lower), parameters);
    }
    if (lower == null) {
      return tail("_lcdf", upper, parameters);
    }
    List<Expression> arguments =
        Stream.concat(Stream.of(lower, upper), parameters.stream()).toList();
    Temporaries temporaries = new Temporaries();
    Expression below = temporaries.hold(tail("_lcdf", lower, parameters));
    Expression mass = difference(tail("_lcdf", upper, parameters), below, arguments);
    if (hasUpperTail(lower, parameters)) {
      mass =
          new Expression.Conditional(
              Type.REAL,
              builtin(">", below, Expression.Literal.of(NEARLY_ALL)),
              difference(
                  tail("_lccdf", lower, parameters), tail("_lccdf", upper, parameters), arguments),
              mass);
    }
    return temporaries.before(mass);
  }

  private boolean hasUpperTail(Expression at, List<Expression> parameters) {
    List<Type> types =
        Stream.concat(Stream.of(at), parameters.stream()).map(Expression::type).toList();
    return isOwn("_lccdf") == isOwn("_lcdf")
        && !Calls.choices(family + "_lccdf", types, scope).isEmpty();
  }

  /** Whether the program defines this function of the distribution. */
  private boolean isOwn(String suffix) {
    return !scope.routines.named(family + suffix).isEmpty();
  }

  /**
   * The log of the difference of two tails, or where that cancels, of the integral of the density.
   * A program's own density is never integrated, since it may leave out constants.
   *
   * @param arguments the two bounds, and then the parameters
   */
  private Expression difference(Expression more, Expression less, List<Expression> arguments) {
    if (isOwn("_lcdf")) {
      return builtin("log_diff_exp", more, less);
    }
    Temporaries temporaries = new Temporaries();
    Expression larger = temporaries.hold(more);
    Expression smaller = temporaries.hold(less);
    return temporaries.before(
        new Expression.Conditional(
            Type.REAL,
            builtin("is_sliver__", larger, smaller),
            builtin(family + "_sliver__", arguments.toArray(Expression[]::new)),
            builtin("log_diff_exp", larger, smaller)));
  }

  private Expression tail(String suffix, Expression at, List<Expression> parameters) {
    Place place = tilde.distribution().place();
    if (!Calls.exists(family + suffix, scope)) {
      throw place.error(
          "to truncate '"
              + family
              + "' needs the function "
              + family
              + suffix
              + ", and there is none.");
    }
    return Calls.apply(
        family + suffix,
        Stream.concat(Stream.of(at), parameters.stream()).toList(),
        false,
        place,
        scope);
  }

  private Expression builtin(String name, Expression... arguments) {
    return Calls.builtin(name, scope, arguments);
  }
}
