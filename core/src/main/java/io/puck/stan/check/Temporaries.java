package io.puck.stan.check;

import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Statements that must run first, so that a value used twice is worked out once. */
final class Temporaries {
  private final List<Statement> statements = new ArrayList<>();

  /** An expression for the value that is free to repeat. */
  Expression hold(Expression value) {
    if (value.type().isComposite()) {
      return Composites.of(value.type(), hold(Composites.leaves(value, this)));
    }
    return isPlain(value) ? value : let(value);
  }

  /** The same, which no later assignment changes. */
  Expression copy(Expression leaf) {
    return let(leaf.type().isScalar() ? leaf : Composites.internal("copy__", leaf.type(), leaf));
  }

  private Expression let(Expression value) {
    Variable variable = Variable.holding(value);
    add(new Statement.Let(variable));
    return new Expression.Read(variable);
  }

  List<Expression> hold(List<Expression> values) {
    return values.stream().map(value -> hold(value)).toList();
  }

  Expression.Index hold(Expression.Index index) {
    Expression to = index.to();
    return new Expression.Index(index.range(), hold(index.from()), to == null ? null : hold(to));
  }

  private static boolean isPlain(Expression value) {
    return value instanceof Expression.Read
        || value instanceof Expression.Literal
        || (value instanceof Expression.Promote promote && isPlain(promote.ints()));
  }

  void add(Statement statement) {
    statements.add(statement);
  }

  Expression before(Expression value) {
    if (value instanceof Expression.Bundle bundle) {
      return new Expression.Bundle(
          bundle.type(),
          Stream.concat(statements.stream(), bundle.before().stream()).toList(),
          bundle.leaves());
    }
    return statements.isEmpty() ? value : new Expression.With(statements, value);
  }

  Statement before(Statement last) {
    if (statements.isEmpty()) {
      return last;
    }
    add(last);
    return new Statement.Group(statements);
  }
}
