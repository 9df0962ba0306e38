package io.puck.stan.check;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.library.Signature;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Turns a call of the library into an expression, writing out its macro or definition. */
final class Expansions {
  private Expansions() {}

  static Expression expand(
      Entry entry,
      Signature.Match match,
      List<Expression> given,
      boolean unnormalised,
      Scope scope) {
    Body body = entry.body();
    if (!(body instanceof Body.Macro || body instanceof Body.Defined)) {
      return new Expression.Builtin(match.result(), entry, given, unnormalised);
    }
    boolean droppable = unnormalised && !entry.isInternal();
    Temporaries temporaries = new Temporaries();
    Scope inner = scope.forMacro(unnormalised);
    List<Expression> arguments = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      String name = entry.signature().names().get(i);
      Optional<Signature.Check> check =
          entry.signature().checks().stream()
              .filter(each -> each.formula().equals(name))
              .findFirst();
      boolean repeated =
          check.isPresent()
              || (body instanceof Body.Macro macro && mentions(macro.text(), name) > 1);
      Expression argument = repeated ? temporaries.hold(given.get(i)) : given.get(i);
      check.ifPresent(
          each ->
              temporaries.add(
                  new Statement.Evaluate(
                      new Expression.Builtin(
                          Type.REAL, entry.guard(each), List.of(argument), false))));
      inner.bind(name, argument);
      arguments.add(argument);
    }
    Expression value =
        body instanceof Body.Macro macro
            ? Expressions.check(
                Library.expression(macro.text()), match.result(), entry.name(), inner)
            : Composites.call(
                scope.routines.instance(entry, (Body.Defined) body, match),
                arguments,
                unnormalised);
    if (droppable) {
      value =
          new Expression.Conditional(
              Type.REAL, new Expression.Kept(arguments, true), value, Expression.Literal.of(0.0));
    }
    return temporaries.before(value);
  }

  private static long mentions(String text, String name) {
    return Pattern.compile("\\b" + name + "\\b").matcher(text).results().count();
  }
}
