package io.puck.stan.tree;

import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.TypeName;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A checked statement. */
public sealed interface Statement extends Part {
  /** One of the user's statements, and where it is. */
  record At(Place place, Statement statement) implements Statement {
    @Override
    public List<Part> parts() {
      return List.of(statement);
    }
  }

  /** A declaration. Only a global has constraints. */
  record Declare(
      Variable variable,
      TypeName typeName,
      List<Expression> sizes,
      Map<String, Expression> bounds,
      @Nullable Expression value)
      implements Statement {
    @Override
    public List<Part> parts() {
      return Part.of(sizes, bounds.values(), value);
    }
  }

  /** Sets a temporary to its definition. */
  record Let(Variable variable) implements Statement {
    @Override
    public List<Part> parts() {
      return Part.of(variable.definition);
    }
  }

  /** Sets a variable, or a part of it. */
  record Assign(Variable variable, List<Expression.Index> indices, Expression value)
      implements Statement {
    @Override
    public List<Part> parts() {
      return Part.of(indices, value);
    }
  }

  /** Adds a real to the log density. */
  record Increment(Expression value) implements Statement {
    @Override
    public List<Part> parts() {
      return List.of(value);
    }
  }

  /** Evaluates an expression for its effects. */
  record Evaluate(Expression value) implements Statement {
    @Override
    public List<Part> parts() {
      return List.of(value);
    }
  }

  /** {@code print}, {@code reject} or {@code fatal_error}, of strings and expressions. */
  record Say(String verb, List<Object> items) implements Statement {
    @Override
    public List<Part> parts() {
      return Part.of(items);
    }
  }

  /** A statement that is timed under a name. */
  record Profile(String name, Statement body) implements Statement {
    @Override
    public List<Part> parts() {
      return List.of(body);
    }
  }

  /** A branch. */
  record If(Expression test, Statement yes, Statement no) implements Statement {
    @Override
    public List<Part> parts() {
      return List.of(test, yes, no);
    }
  }

  /** A loop with a test. */
  record While(Expression test, Statement body) implements Statement {
    @Override
    public List<Part> parts() {
      return List.of(test, body);
    }
  }

  /** A loop over a range. */
  record For(Variable variable, Expression from, Expression to, Statement body)
      implements Statement {
    @Override
    public List<Part> parts() {
      return List.of(from, to, body);
    }
  }

  /** Leaves a loop, or its current turn. */
  record Leave(boolean breaks) implements Statement {
    @Override
    public List<Part> parts() {
      return List.of();
    }
  }

  /** The end of a function. */
  record Return(@Nullable Expression value) implements Statement {
    @Override
    public List<Part> parts() {
      return Part.of(value);
    }
  }

  /** Statements in order. */
  record Group(List<Statement> parts) implements Statement {}
}
