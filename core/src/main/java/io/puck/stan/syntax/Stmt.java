package io.puck.stan.syntax;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement or declaration as it is written. */
public sealed interface Stmt {
  Place place();

  /** A variable's declaration, with one for each of its type's leaves. */
  record Declare(Place place, String name, Type type, List<Leaf> leaves, @Nullable Expr value)
      implements Stmt {}

  /**
   * A variable, or a part of a tuple or complex one.
   *
   * @param suffix names such a part, as {@code :2} or {@code :real} does
   * @param sizes those of the arrays, and then those of the vector or matrix
   * @param shared how many of those are of arrays around a tuple
   * @param bounds by {@code lower}, {@code upper}, {@code offset} and {@code multiplier}
   */
  record Leaf(
      String suffix, TypeName typeName, List<Expr> sizes, int shared, Map<String, Expr> bounds) {
    public Type type() {
      return new Type(typeName.kind, sizes.size() - typeName.kind.rank);
    }
  }

  /** An assignment; the operator is empty unless it is compound, as {@code +=} is. */
  record Assign(Place place, Expr target, String operator, Expr value) implements Stmt {}

  /** {@code target += value}. */
  record Increment(Place place, Expr value) implements Stmt {}

  /** {@code variate ~ distribution T[lower, upper]}. */
  record Tilde(
      Place place, Expr variate, Expr.Call distribution, @Nullable Expr lower, @Nullable Expr upper)
      implements Stmt {}

  /** A call of a function that returns nothing. */
  record Invoke(Place place, Expr.Call call) implements Stmt {}

  /** {@code print}, {@code reject} or {@code fatal_error}. */
  record Say(Place place, String verb, List<Expr> parts) implements Stmt {}

  /** A branch. */
  record If(Place place, Expr test, Stmt yes, Stmt no) implements Stmt {}

  /** A loop with a test. */
  record While(Place place, Expr test, Stmt body) implements Stmt {}

  /** A loop over a range, or over the elements of {@code from} if there is no {@code to}. */
  record For(Place place, String name, Expr from, @Nullable Expr to, Stmt body) implements Stmt {}

  /** Leaves a loop, or its current turn. */
  record Leave(Place place, boolean breaks) implements Stmt {}

  /** The end of a function. */
  record Return(Place place, @Nullable Expr value) implements Stmt {}

  /** Statements that are timed under a name. */
  record Profile(Place place, String name, Group body) implements Stmt {}

  /** Statements in braces. */
  record Group(Place place, List<Stmt> statements) implements Stmt {}
}
