package io.puck.stan.check;

import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.List;

/** Statements that must run first, so that a value used twice is worked out once. */
final class Temporaries {
  private final List<Statement> statements = new ArrayList<>();

  /** An expression for the value that is free to repeat. */
  Expression hold(Expression value) {
    if (isPlain(value)) {
      return value;
    }
    Variable variable = Variable.holding(value);
    add(new Statement.Let(variable));
    return new Expression.Read(variable);
  }

  List<Expression> hold(List<Expression> values) {
    return values.stream().map(this::hold).toList();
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
