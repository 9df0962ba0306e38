package io.puck.stan.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A statement or an expression. */
public sealed interface Part permits Statement, Expression {
  /** What is evaluated as a part of this. */
  List<? extends Part> parts();

  /** Visits this and everything in it, but not the bodies of the functions that it calls. */
  default void walk(Consumer<Part> visitor) {
    visitor.accept(this);
    for (Part part : parts()) {
      part.walk(visitor);
    }
  }

  default boolean contains(Predicate<Part> test) {
    if (test.test(this)) {
      return true;
    }
    for (Part part : parts()) {
      if (part.contains(test)) {
        return true;
      }
    }
    return false;
  }

  /** The parts among some parts, nulls and collections of parts. */
  static List<Part> of(@Nullable Object... items) {
    List<Part> parts = new ArrayList<>();
    for (Object item : items) {
      if (item instanceof Part part) {
        parts.add(part);
      } else if (item instanceof Expression.Index index) {
        parts.addAll(of(index.from(), index.to()));
      } else if (item instanceof Collection<?> several) {
        parts.addAll(of(several.toArray()));
      }
    }
    return parts;
  }
}
