package io.puck.stan.check;

import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks assignments: to a variable, to a part of one, or to a tuple of those. */
final class Assignments {
  private Assignments() {}

  static Statement check(Stmt.Assign text, Scope scope) {
    requireVariables(text.target(), text.place());
    Temporaries temporaries = new Temporaries();
    Expression given = Expressions.check(text.target(), scope);
    List<Expression> places =
        Composites.leaves(given, temporaries).stream()
            .map(leaf -> place(leaf, !text.operator().isEmpty(), temporaries, text.place()))
            .toList();
    places.forEach(place -> requireWritable(variable(place), text.target().place(), scope));
    if (text.target() instanceof Expr.Tuple) {
      requireApart(places, given, text.place());
    }
    Expression target = Composites.of(given.type(), places);
    Expression value = Expressions.check(text.value(), scope);
    if (!text.operator().isEmpty()) {
      value = Calls.apply(text.operator(), List.of(target, value), false, text.place(), scope);
    }
    return temporaries.before(
        set(
            target,
            Expressions.require(value, target.type(), "the value assigned", text.value().place())));
  }

  /** Where a leaf might read what an earlier one has changed, all are worked out first. */
  static Statement set(Expression target, Expression value) {
    Temporaries temporaries = new Temporaries();
    List<Expression> places = Composites.leaves(target, temporaries);
    List<Expression> values = Composites.leaves(value, temporaries);
    Set<Variable> changed = places.stream().map(Assignments::variable).collect(Collectors.toSet());
    if (places.size() > 1
        && value.contains(
            part -> part instanceof Expression.Read read && changed.contains(read.variable()))) {
      values = values.stream().map(temporaries::copy).toList();
    }
    List<Statement> assignments = new ArrayList<>();
    for (int k = 0; k < places.size(); k++) {
      assignments.add(
          new Statement.Assign(
              variable(places.get(k)),
              places.get(k) instanceof Expression.Indexed indexed ? indexed.indices() : List.of(),
              values.get(k)));
    }
    return temporaries.before(
        assignments.size() == 1 ? assignments.get(0) : new Statement.Group(assignments));
  }

  /** The order in which a tuple is unpacked must not matter. */
  private static void requireApart(List<Expression> places, Expression target, Place where) {
    for (int i = 0; i < places.size(); i++) {
      for (Expression other : places.subList(0, i)) {
        if (variable(other) == variable(places.get(i)) && !areApart(other, places.get(i))) {
          throw where.error("this may assign to one part of '" + variable(other).name + "' twice.");
        }
      }
    }
    Set<String> changed =
        places.stream()
            .map(place -> variable(place).name.replaceFirst(":.*", ""))
            .collect(Collectors.toSet());
    Stream<Part> indices =
        Stream.concat(
            ((Expression.Bundle) target).before().stream(),
            places.stream().flatMap(place -> place.parts().stream().skip(1)));
    if (indices.anyMatch(
        index ->
            index.contains(
                part ->
                    part instanceof Expression.Read read
                        && changed.contains(read.variable().name.replaceFirst(":.*", ""))))) {
      throw where.error(
          "an index here reads a variable that is being assigned.", "Use a statement for each.");
    }
  }

  /** Whether some index of one is a number that the other's cannot be. */
  private static boolean areApart(Expression first, Expression second) {
    return first instanceof Expression.Indexed a
        && second instanceof Expression.Indexed b
        && IntStream.range(0, Math.min(a.indices().size(), b.indices().size()))
            .anyMatch(
                d ->
                    isBefore(a.indices().get(d), b.indices().get(d))
                        || isBefore(b.indices().get(d), a.indices().get(d)));
  }

  private static boolean isBefore(Expression.Index first, Expression.Index second) {
    return (first.range() ? first.to() : first.from()) instanceof Expression.Literal end
        && second.from() instanceof Expression.Literal start
        && end.value() < start.value();
  }

  private static void requireVariables(Expr target, Place place) {
    if (target instanceof Expr.Tuple tuple) {
      tuple.elements().forEach(element -> requireVariables(element, place));
      return;
    }
    Expr root = target;
    while (root instanceof Expr.Indexed || root instanceof Expr.Projection) {
      root =
          root instanceof Expr.Indexed indexed ? indexed.base() : ((Expr.Projection) root).base();
    }
    if (!(root instanceof Expr.Name)) {
      throw place.error("only a variable, or a part of one, can be assigned to.");
    }
  }

  /**
   * A variable or an indexed one. If it is {@code reread}, its indices are worked out only once.
   */
  private static Expression place(
      Expression leaf, boolean reread, Temporaries temporaries, Place where) {
    if (leaf instanceof Expression.With with) {
      with.before().forEach(temporaries::add);
      return place(with.value(), reread, temporaries, where);
    }
    if (!(leaf instanceof Expression.Indexed indexed)) {
      return leaf;
    }
    if (!(indexed.base() instanceof Expression.Read)) {
      throw where.error(
          "on the left of an assignment, only the last brackets can hold a range or an array.",
          "Put all the indices in one pair of brackets.");
    }
    return reread
        ? new Expression.Indexed(
            indexed.type(),
            indexed.base(),
            indexed.indices().stream().map(temporaries::hold).toList())
        : leaf;
  }

  private static Variable variable(Expression place) {
    return ((Expression.Read)
            (place instanceof Expression.Indexed indexed ? indexed.base() : place))
        .variable();
  }

  private static void requireWritable(Variable variable, Place place, Scope scope) {
    String name = variable.name.isEmpty() ? "this" : "'" + variable.name + "'";
    if (variable.role != Variable.Role.LOCAL && variable.role != Variable.Role.GLOBAL) {
      throw place.error(
          name + " is an argument or a loop's variable, and cannot be changed.",
          "Copy it to a local variable.");
    }
    if (variable.block != scope.block) {
      throw place.error(
          name + " belongs to the " + variable.block + " block, and cannot be changed here.");
    }
  }
}
