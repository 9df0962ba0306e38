package io.puck.stan.check;

import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.List;

/** Checks statements. */
final class Statements {
  private Statements() {}

  static Statement check(Stmt text, Scope scope) {
    if (text instanceof Stmt.Group group) {
      Scope inner = scope.inner(false);
      return new Statement.Group(
          group.statements().stream().map(each -> check(each, inner)).toList());
    }
    Statement statement = single(text, scope);
    return scope.inLibrary ? statement : new Statement.At(text.place(), statement);
  }

  private static Statement single(Stmt text, Scope scope) {
    if (text instanceof Stmt.Declare declare) {
      return Declarations.local(declare, scope);
    }
    if (text instanceof Stmt.Assign assign) {
      return assign(assign, scope);
    }
    if (text instanceof Stmt.Increment increment) {
      requireModel(text, scope);
      return increment(increment.value(), scope);
    }
    if (text instanceof Stmt.Tilde tilde) {
      requireModel(text, scope);
      return Tildes.check(tilde, scope);
    }
    if (text instanceof Stmt.Invoke invoke) {
      Expression call = Calls.check(invoke.call(), scope);
      if (!call.type().equals(Type.VOID)) {
        throw text.place()
            .error(
                "the value of '" + invoke.call().name() + "' is not used.",
                "Assign it, or add it with target +=.");
      }
      return new Statement.Evaluate(call);
    }
    if (text instanceof Stmt.Say say) {
      Temporaries temporaries = new Temporaries();
      List<Object> items = new ArrayList<>();
      for (Expr part : say.parts()) {
        items.addAll(
            part instanceof Expr.Text string
                ? List.of(string.value())
                : Composites.printable(Expressions.check(part, scope), temporaries));
      }
      return temporaries.before(new Statement.Say(say.verb(), items));
    }
    if (text instanceof Stmt.Profile profile) {
      return new Statement.Profile(profile.name(), check(profile.body(), scope));
    }
    return control(text, scope);
  }

  private static Statement control(Stmt text, Scope scope) {
    if (text instanceof Stmt.If branch) {
      return new Statement.If(
          Expressions.check(branch.test(), Type.INT, "a test", scope),
          check(branch.yes(), scope),
          check(branch.no(), scope));
    }
    if (text instanceof Stmt.While loop) {
      return new Statement.While(
          Expressions.check(loop.test(), Type.INT, "a test", scope),
          check(loop.body(), scope.inner(true)));
    }
    if (text instanceof Stmt.For loop) {
      Expr to = loop.to();
      return to == null ? forEach(loop, scope) : forRange(loop, to, scope);
    }
    if (text instanceof Stmt.Leave leave) {
      if (!scope.inLoop) {
        throw text.place().error("break and continue belong in a loop.");
      }
      return new Statement.Leave(leave.breaks());
    }
    Routine routine = scope.routine;
    Expr value = ((Stmt.Return) text).value();
    if (routine == null) {
      throw text.place().error("return belongs in a function.");
    }
    if ((value == null) != routine.result.equals(Type.VOID)) {
      throw text.place()
          .error(
              "'"
                  + routine.name
                  + "' must return "
                  + (value == null ? routine.result : "nothing")
                  + ".");
    }
    return new Statement.Return(
        value == null
            ? null
            : Composites.pack(Expressions.check(value, routine.result, "the result", scope)));
  }

  private static void requireModel(Stmt text, Scope scope) {
    if (!scope.mayIncrementTarget()) {
      throw text.place()
          .error(
              "only the model block and _lp functions can add to the target.",
              "To draw a value, use an _rng function.");
    }
  }

  private static Statement increment(Expr text, Scope scope) {
    if (scope.block == Block.MODEL
        && text instanceof Expr.Call call
        && HigherOrder.isReduction(call)
        && !call.barred()) {
      return HigherOrder.increment(call, scope);
    }
    Expression value = Expressions.check(text, scope);
    if (value.type().isComposite()) {
      throw text.place()
          .error(
              "only ints and reals can be added to the target, but this is " + value.type() + ".");
    }
    value = Expressions.promote(value, value.type().promoted());
    return new Statement.Increment(
        value.type().isScalar() ? value : Calls.builtin("total__", scope, value));
  }

  private static Statement assign(Stmt.Assign text, Scope scope) {
    if (text.target() instanceof Expr.Name name
        && name.name().equals("jacobian")
        && text.operator().equals("+")
        && scope.find("jacobian").isEmpty()) {
      if (scope.block != Block.TRANSFORMED_PARAMETERS
          && !scope.inFunction("_jacobian")
          && !scope.inLibrary) {
        throw text.place()
            .error("only transformed parameters and _jacobian functions can add to the jacobian.");
      }
      return increment(text.value(), scope);
    }
    return Assignments.check(text, scope);
  }

  private static Statement forRange(Stmt.For text, Expr to, Scope scope) {
    Expression first = Expressions.check(text.from(), Type.INT, "a loop's bound", scope);
    Expression last = Expressions.check(to, Type.INT, "a loop's bound", scope);
    Scope inner = scope.inner(true);
    Variable variable = new Variable(text.name(), Type.INT, Variable.Role.LOOP, scope.block);
    inner.declare(text.place(), text.name(), new Expression.Read(variable));
    return new Statement.For(variable, first, last, check(text.body(), inner));
  }

  private static Statement forEach(Stmt.For text, Scope scope) {
    Expression given = Expressions.check(text.from(), scope);
    if (given.type().rank() == 0) {
      throw text.from()
          .place()
          .error(
              "a loop runs over a range or a container, but this is " + given.type() + ".",
              "Write a range as 1:N.");
    }
    Temporaries temporaries = new Temporaries();
    // Stan goes through a matrix by rows.
    Expression all =
        temporaries.hold(
            given.type().real().equals(Type.MATRIX)
                ? Calls.builtin("to_vector", scope, Calls.builtin("'", scope, given))
                : given);
    Variable index = new Variable("", Type.INT, Variable.Role.LOOP, scope.block);
    Temporaries each = new Temporaries();
    Scope inner = scope.inner(true);
    inner.declare(
        text.place(),
        text.name(),
        each.hold(Calls.builtin("nth__", scope, all, new Expression.Read(index))));
    Statement body = each.before(check(text.body(), inner));
    return temporaries.before(
        new Statement.For(
            index, Expression.Literal.of(1), Calls.builtin("size", scope, all), body));
  }
}
