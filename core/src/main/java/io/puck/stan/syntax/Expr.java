package io.puck.stan.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it is written. */
public sealed interface Expr {
  Place place();

  /** A whole number. */
  record Int(Place place, int value) implements Expr {}

  /** A number with a point or an exponent. */
  record Real(Place place, double value) implements Expr {}

  /** A number with an i after it. */
  record Imaginary(Place place, double value) implements Expr {}

  /** Values in round brackets. */
  record Tuple(Place place, List<Expr> elements) implements Expr {}

  /** {@code base.2}, where elements count from 1. */
  record Projection(Place place, Expr base, int element) implements Expr {}

  /** A string, which only {@code print} and its like can take. */
  record Text(Place place, String value) implements Expr {}

  /** A variable, or a function that is passed to another. */
  record Name(Place place, String name) implements Expr {}

  /**
   * A function or an operator, which its symbol names.
   *
   * @param barred whether a bar follows the first argument
   */
  record Call(Place place, String name, List<Expr> arguments, boolean barred) implements Expr {
    public Call(Place place, String name, Expr... arguments) {
      this(place, name, List.of(arguments), false);
    }

    public boolean isOperator() {
      return !Character.isLetter(name.charAt(0));
    }
  }

  /** {@code test ? yes : no}. */
  record Conditional(Place place, Expr test, Expr yes, Expr no) implements Expr {}

  /** {@code base[i, j:k]}. */
  record Indexed(Place place, Expr base, List<Index> indices) implements Expr {}

  /** Values in braces for an array, or in square brackets for a row vector or matrix. */
  record Listing(Place place, boolean array, List<Expr> elements) implements Expr {}

  /** One value in {@code from}, or else a range, either end of which may be left open. */
  record Index(boolean range, @Nullable Expr from, @Nullable Expr to) {}
}
