package io.puck.stan.check;

import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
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
      return new Statement.Say(
          say.verb(),
          say.parts().stream()
              .<Object>map(
                  part ->
                      part instanceof Expr.Text string
                          ? string.value()
                          : Expressions.check(part, scope))
              .toList());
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
        value == null ? null : Expressions.check(value, routine.result, "the result", scope));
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
    value = Expressions.promote(value, value.type().promoted());
    return new Statement.Increment(
        value.type().isScalar() ? value : Calls.builtin("total__", scope, value));
  }

  private static Statement assign(Stmt.Assign text, Scope scope) {
    if (text.target() instanceof Expr.Name name
        && name.name().equals("jacobian")
        && text.operator().equals("+")
        && scope.find("jacobian").isEmpty()) {
      if (scope.block != Block.TRANSFORMED_PARAMETERS && !scope.inFunction("_jacobian")) {
        throw text.place()
            .error("only transformed parameters and _jacobian functions can add to the jacobian.");
      }
      return increment(text.value(), scope);
    }
    Expr root = text.target();
    while (root instanceof Expr.Indexed indexed) {
      root = indexed.base();
    }
    if (!(root instanceof Expr.Name name)) {
      throw text.place().error("only a variable, or a part of one, can be assigned to.");
    }
    Expression target = Expressions.check(text.target(), scope);
    Expression whole = target instanceof Expression.Indexed indexed ? indexed.base() : target;
    if (!(whole instanceof Expression.Read read)) {
      throw text.place()
          .error(
              "on the left of an assignment, only the last brackets can hold a range or an array.",
              "Put all the indices in one pair of brackets.");
    }
    requireWritable(name, read.variable(), scope);
    Temporaries temporaries = new Temporaries();
    List<Expression.Index> indices =
        target instanceof Expression.Indexed indexed ? indexed.indices() : List.of();
    Expression value = Expressions.check(text.value(), scope);
    if (!text.operator().isEmpty()) {
      indices = indices.stream().map(index -> hold(index, temporaries)).toList();
      Expression before =
          indices.isEmpty() ? whole : Expressions.index(whole, indices, text.place());
      value = Calls.apply(text.operator(), List.of(before, value), false, text.place(), scope);
    }
    return temporaries.before(
        new Statement.Assign(
            read.variable(),
            indices,
            Expressions.require(value, target.type(), "the value assigned", text.value().place())));
  }

  private static Expression.Index hold(Expression.Index index, Temporaries temporaries) {
    Expression to = index.to();
    return new Expression.Index(
        index.range(), temporaries.hold(index.from()), to == null ? null : temporaries.hold(to));
  }

  private static void requireWritable(Expr.Name name, Variable variable, Scope scope) {
    if (variable.role != Variable.Role.LOCAL && variable.role != Variable.Role.GLOBAL) {
      throw name.place()
          .error(
              "'" + name.name() + "' is an argument or a loop's variable, and cannot be changed.",
              "Copy it to a local variable.");
    }
    if (variable.block != scope.block) {
      throw name.place()
          .error(
              "'"
                  + name.name()
                  + "' belongs to the "
                  + variable.block
                  + " block, and cannot be changed here.");
    }
  }

  private static Statement forRange(Stmt.For text, Expr to, Scope scope) {
    Expression first = Expressions.check(text.from(), Type.INT, "a loop's bound", scope);
    Expression last = Expressions.check(to, Type.INT, "a loop's bound", scope);
    Scope inner = scope.inner(true);
    Variable variable = inner.declare(text.place(), text.name(), Type.INT, Variable.Role.LOOP);
    return new Statement.For(variable, first, last, check(text.body(), inner));
  }

  private static Statement forEach(Stmt.For text, Scope scope) {
    Expression given = Expressions.check(text.from(), scope);
    if (given.type().isScalar()) {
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
            given.type().equals(Type.MATRIX)
                ? Calls.builtin("to_vector", scope, Calls.builtin("'", scope, given))
                : given);
    Variable index = new Variable("", Type.INT, Variable.Role.LOOP, scope.block);
    Variable element =
        Variable.holding(Calls.builtin("nth__", scope, all, new Expression.Read(index)));
    Scope inner = scope.inner(true);
    inner.declare(text.place(), text.name(), element.type, Variable.Role.LOOP);
    inner.bind(text.name(), new Expression.Read(element));
    Statement body =
        new Statement.Group(List.of(new Statement.Let(element), check(text.body(), inner)));
    return temporaries.before(
        new Statement.For(
            index, Expression.Literal.of(1), Calls.builtin("size", scope, all), body));
  }
}
