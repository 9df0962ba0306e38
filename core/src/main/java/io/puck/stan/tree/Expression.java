package io.puck.stan.tree;

import io.puck.stan.library.Entry;
import io.puck.stan.syntax.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked expression. Where a call is {@code unnormalised}, it may drop constants if the function
 * around it may.
 */
public sealed interface Expression extends Part {
  Type type();

  @Override
  default List<? extends Part> parts() {
    return List.of();
  }

  /** An int or a real. */
  record Literal(Type type, double value) implements Expression {
    public static Literal of(int value) {
      return new Literal(Type.INT, value);
    }

    public static Literal of(double value) {
      return new Literal(Type.REAL, value);
    }
  }

  /** A variable's value. */
  record Read(Variable variable) implements Expression {
    @Override
    public Type type() {
      return variable.type;
    }
  }

  /** Ints as reals. */
  record Promote(Expression ints) implements Expression {
    @Override
    public Type type() {
      return ints.type().promoted();
    }

    @Override
    public List<? extends Part> parts() {
      return List.of(ints);
    }
  }

  /** A function of the library that needs no expansion. */
  record Builtin(Type type, Entry entry, List<Expression> parts, boolean unnormalised)
      implements Expression {}

  /** A call of a routine. */
  record Call(Routine routine, List<Expression> parts, boolean unnormalised) implements Expression {
    @Override
    public Type type() {
      return routine.returned();
    }
  }

  /** A part of a container. */
  record Indexed(Type type, Expression base, List<Index> indices) implements Expression {
    @Override
    public List<? extends Part> parts() {
      return Part.of(base, indices);
    }
  }

  /**
   * An int or an array of them in {@code from}; or a range, which is open where there is no {@code
   * to}.
   */
  record Index(boolean range, Expression from, @Nullable Expression to) {
    public boolean isSingle() {
      return !range && from.type().isScalar();
    }
  }

  /** Evaluates only one of two values. */
  record Conditional(Type type, Expression test, Expression yes, Expression no)
      implements Expression {
    @Override
    public List<? extends Part> parts() {
      return List.of(test, yes, no);
    }
  }

  /** An array or a row vector, element by element. */
  record Listing(Type type, List<Expression> parts) implements Expression {}

  /** A value, after some temporaries have been set and arguments checked. */
  record With(List<Statement> before, Expression value) implements Expression {
    @Override
    public Type type() {
      return value.type();
    }

    @Override
    public List<? extends Part> parts() {
      return Part.of(before, value);
    }
  }

  /** The log density so far. */
  record Target() implements Expression {
    @Override
    public Type type() {
      return Type.REAL;
    }
  }

  /** Whether a term in these values, which are not evaluated, belongs in a density. */
  record Kept(List<Expression> of, boolean unnormalised) implements Expression {
    @Override
    public Type type() {
      return Type.INT;
    }
  }

  /**
   * A tuple or a complex value, as one expression for each leaf of its type. The checker takes it
   * apart, so no code is written for it.
   *
   * @param before must run before any leaf is used
   */
  record Bundle(Type type, List<Statement> before, List<Expression> leaves) implements Expression {
    @Override
    public List<? extends Part> parts() {
      return Part.of(before, leaves);
    }
  }

  /** A part of the runtime that calls one of the program's functions. */
  enum Solver {
    EXPLICIT_ODE,
    STIFF_ODE,
    ROOT,
    INTEGRAL,
    MAP
  }

  /**
   * What a solver finds.
   *
   * @param derivative reads {@code time} and {@code state}, which the solver sets
   */
  record Solve(
      Type type,
      Solver solver,
      Variable time,
      Variable state,
      Expression derivative,
      List<Expression> inputs)
      implements Expression {
    @Override
    public List<? extends Part> parts() {
      return Part.of(inputs, derivative);
    }
  }
}
