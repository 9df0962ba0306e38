package io.puck.stan.library;

import java.util.List;

/**
 * How a function is computed. In Java text, {@code $x} stands for argument x. A formula is a Stan
 * expression in reals, made of primitives, other formulas and comparisons.
 */
public sealed interface Body {
  /**
   * A function of doubles, applied to each element.
   *
   * @param partials a formula for each argument, in which {@code f} is the value; or none at all
   */
  record Primitive(String java, List<String> partials) implements Body {
    /** Whether its value is worth remembering. */
    public boolean isCostly() {
      return java.matches(".*(Math\\.(exp|log|pow|sin|cos|tan)|Gammas|Incomplete|Normal|log1p).*");
    }
  }

  /** A formula, applied to each element. */
  record Formula(String text) implements Body {}

  /** A formula, summed over the elements. Under {@code ~}, terms in data alone are left out. */
  record Sum(String text) implements Body {}

  /** Java with no derivative, which takes scalars as they are. */
  record Inline(String java) implements Body {}

  /**
   * A call of the runtime. It takes and gives tensors for all but {@code int}, and its result is
   * active just when an argument is. {@code $kind} is the kind of the result.
   */
  record Native(String java) implements Body {}

  /** A Stan expression that takes the call's place, so that its parts in data are done once. */
  record Macro(String text) implements Body {}

  /** Stan statements, checked anew for each list of argument types. */
  record Defined(String text) implements Body {}
}
