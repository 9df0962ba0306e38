package io.puck.stan.check;

import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks the declarations of variables. */
final class Declarations {
  private Declarations() {}

  static Statement local(Stmt.Declare declare, Scope scope) {
    if (!declare.typeName().isPlain() || !declare.bounds().isEmpty()) {
      throw declare
          .place()
          .error(
              "a local variable cannot have a constraint.",
              "Declare it as a plain " + declare.typeName().kind + ".");
    }
    return declare(declare, sizes(declare, scope), Map.of(), Variable.Role.LOCAL, scope);
  }

  static Statement global(Stmt.Declare declare, Scope scope, Block block) {
    boolean parameter = block == Block.PARAMETERS || block == Block.TRANSFORMED_PARAMETERS;
    if (parameter && declare.type().holdsInts()) {
      throw declare
          .place()
          .error(
              "the " + block + " cannot be ints.",
              "Sum over a discrete unknown in the model block.");
    }
    Expr value = declare.value();
    if (value != null && block.onlyDeclares()) {
      throw value.place().error("a variable of the " + block + " block cannot be given a value.");
    }
    List<Expression> sizes = sizes(declare, scope);
    for (int i = 0; i < sizes.size(); i++) {
      if (sizes.get(i).contains(Declarations::varies)) {
        throw declare
            .sizes()
            .get(i)
            .place()
            .error(
                "the size of a block's variable must depend on data alone.",
                "Work it out in transformed data.");
      }
    }
    Map<String, Expression> bounds = new LinkedHashMap<>();
    declare
        .bounds()
        .forEach((key, bound) -> bounds.put(key, bound(key, bound, declare.type(), scope)));
    return declare(declare, sizes, bounds, Variable.Role.GLOBAL, scope);
  }

  private static boolean varies(Part part) {
    return isRandom(part)
        || (part instanceof Expression.Read read
            && read.variable().role == Variable.Role.GLOBAL
            && !read.variable().isData());
  }

  private static boolean isRandom(Part part) {
    return (part instanceof Expression.Call call && call.routine().isRandom())
        || (part instanceof Expression.Builtin builtin && !builtin.entry().pure());
  }

  private static Expression bound(String key, Expr text, Type type, Scope scope) {
    Expression bound = Expressions.check(text, scope);
    Type scalar = type.holdsInts() ? Type.INT : Type.REAL;
    if (type.holdsInts() && (key.equals("offset") || key.equals("multiplier"))) {
      throw text.place().error("an int cannot have an offset or a multiplier.");
    }
    if (!scalar.accepts(bound.type()) && !type.accepts(bound.type())) {
      throw text.place()
          .error(
              "'"
                  + key
                  + "' must be "
                  + scalar
                  + (type.isScalar() ? "" : " or " + type)
                  + " here, but is "
                  + bound.type()
                  + ".");
    }
    if (bound.contains(Declarations::isRandom)) {
      throw text.place().error("a constraint cannot be random.");
    }
    return Expressions.promote(bound, bound.type().promoted());
  }

  private static List<Expression> sizes(Stmt.Declare declare, Scope scope) {
    return declare.sizes().stream()
        .map(size -> Expressions.check(size, Type.INT, "a size", scope))
        .toList();
  }

  private static Statement declare(
      Stmt.Declare declare,
      List<Expression> sizes,
      Map<String, Expression> bounds,
      Variable.Role role,
      Scope scope) {
    Variable variable = scope.declare(declare.place(), declare.name(), declare.type(), role);
    Expr text = declare.value();
    Expression value =
        text == null
            ? null
            : Expressions.check(text, variable.type, "the value of '" + variable.name + "'", scope);
    if (value != null
        && value.contains(
            part -> part instanceof Expression.Read read && read.variable() == variable)) {
      return new Statement.Group(
          List.of(
              new Statement.Declare(variable, declare.typeName(), sizes, bounds, null),
              new Statement.Assign(variable, List.of(), value)));
    }
    return new Statement.Declare(variable, declare.typeName(), sizes, bounds, value);
  }
}
