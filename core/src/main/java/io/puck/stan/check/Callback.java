package io.puck.stan.check;

import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Routine;
import java.util.List;
import java.util.stream.Stream;

/** A call whose first argument names one of the program's functions. */
final class Callback {
  final Expr.Call call;
  final Scope scope;
  private final String function;
  final Temporaries temporaries = new Temporaries();

  Callback(Expr.Call call, Scope scope) {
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
        || (!HigherOrder.isReduction(call) && Calls.takesBar(function))) {
      throw name.place().error(call.name() + " cannot take a function with this suffix.");
    }
    Calls.requireAllowed(function, name.place(), scope);
  }

  String name() {
    return call.name();
  }

  int count() {
    return call.arguments().size();
  }

  Expression argument(int index, Type type, String what) {
    return Expressions.check(text(index), type, what, scope);
  }

  /** Refuses any other number of arguments. */
  void requireCount(int fewer, int more) {
    if (count() != fewer && count() != more) {
      throw call.place()
          .error(name() + " takes " + fewer + (more == fewer ? "" : " or " + more) + " arguments.");
    }
  }

  /**
   * The function's value. It must take its first arguments, but for the very first, with no
   * promotion.
   */
  Expression invoke(Type result, List<Expression> own, List<Expression> shared) {
    String name = Calls.normalised(function);
    List<Expression> arguments = Stream.concat(own.stream(), shared.stream()).toList();
    Expression value = Calls.apply(name, arguments, !name.equals(function), text(0).place(), scope);
    List<Type> ownTypes = own.stream().map(Expression::type).toList();
    List<Calls.Choice> choices =
        Calls.choices(name, arguments.stream().map(Expression::type).toList(), scope);
    Routine routine = choices.isEmpty() ? null : choices.get(0).routine();
    if (routine == null
        || !routine.result.equals(result)
        || !routine.types().subList(1, own.size()).equals(ownTypes.subList(1, own.size()))) {
      throw text(0)
          .place()
          .error(
              "for "
                  + name()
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

  List<Expression> rest(int from) {
    return temporaries.hold(
        Expressions.check(call.arguments().subList(from, call.arguments().size()), scope));
  }

  Expression data(int index, Type type, String what) {
    Expression value = Expressions.check(text(index), type, what, scope);
    if (!scope.isData(value)) {
      throw text(index).place().error(what + " must be data.");
    }
    return value;
  }

  Expr text(int index) {
    if (index >= call.arguments().size()) {
      throw call.place().error(call.name() + " has too few arguments.");
    }
    return call.arguments().get(index);
  }
}
