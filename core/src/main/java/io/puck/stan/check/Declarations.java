package io.puck.stan.check;

import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks the declarations of variables. */
final class Declarations {
  private Declarations() {}

  static Statement local(Stmt.Declare declare, Scope scope) {
    for (Stmt.Leaf leaf : declare.leaves()) {
      if (!leaf.typeName().isPlain() || !leaf.bounds().isEmpty()) {
        throw declare
            .place()
            .error(
                "a local variable cannot have a constraint.",
                "Declare it as a plain " + leaf.typeName().kind + ".");
      }
    }
    return declare(declare, Variable.Role.LOCAL, scope);
  }

  static Statement global(Stmt.Declare declare, Scope scope, Block block) {
    boolean parameter = block == Block.PARAMETERS || block == Block.TRANSFORMED_PARAMETERS;
    if (parameter && declare.type().leaves().stream().anyMatch(Type::holdsInts)) {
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
    return declare(declare, Variable.Role.GLOBAL, scope);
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

  private static Expression size(Expr text, Variable.Role role, Scope scope) {
    Expression size = Expressions.check(text, Type.INT, "a size", scope);
    if (role == Variable.Role.GLOBAL && size.contains(Declarations::varies)) {
      throw text.place()
          .error(
              "the size of a block's variable must depend on data alone.",
              "Work it out in transformed data.");
    }
    return size;
  }

  /** A bound that is a container holds for each tuple of an array. */
  private static Statement.Declare leaf(
      String name, Stmt.Leaf leaf, Variable.Role role, Scope scope) {
    List<Expression> sizes = leaf.sizes().stream().map(size -> size(size, role, scope)).toList();
    Map<String, Expression> bounds = new LinkedHashMap<>();
    leaf.bounds()
        .forEach(
            (key, text) -> {
              Expression bound =
                  bound(
                      key,
                      text,
                      leaf.type().withArrays(leaf.type().arrays() - leaf.shared()),
                      scope);
              for (int d = leaf.shared() - 1; d >= 0 && !bound.type().isScalar(); d--) {
                bound = Calls.builtin("rep_array", scope, bound, sizes.get(d));
              }
              bounds.put(key, bound);
            });
    return new Statement.Declare(
        new Variable(name + leaf.suffix(), leaf.type(), role, scope.block),
        leaf.typeName(),
        sizes,
        bounds,
        null);
  }

  private static Statement declare(Stmt.Declare declare, Variable.Role role, Scope scope) {
    List<Statement.Declare> leaves =
        declare.leaves().stream().map(leaf -> leaf(declare.name(), leaf, role, scope)).toList();
    Expression whole =
        Composites.read(
            declare.type(), leaves.stream().map(Statement.Declare::variable).iterator());
    scope.declare(declare.place(), declare.name(), whole);
    List<Statement> statements = new ArrayList<>(leaves);
    Expr text = declare.value();
    if (text != null) {
      Expression value =
          Expressions.check(text, declare.type(), "the value of '" + declare.name() + "'", scope);
      Statement.Declare only = leaves.get(0);
      if (!declare.type().isComposite() && !value.contains(whole::equals)) {
        return new Statement.Declare(
            only.variable(), only.typeName(), only.sizes(), only.bounds(), value);
      }
      statements.add(Assignments.set(whole, value));
    }
    return new Statement.Group(statements);
  }
}
