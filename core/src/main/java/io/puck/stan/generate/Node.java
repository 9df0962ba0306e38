package io.puck.stan.generate;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A real in the graph of one expression. A node that has a {@link #shape} stands for each element
 * of a container in turn. Two are the same only if they are one object.
 */
final class Node {
  /** Where the value comes from. */
  sealed interface Source {}

  /** A scalar that is already in Java variables. */
  record Given(Value value) implements Source {}

  /** The current element of a tensor, or the one that the current element of another picks. */
  record Element(String tensor, @Nullable String indices) implements Source {
    /** Java for the offset that one of the indices picks. */
    String picked(String index) {
      return tensor + ".at((int) " + indices + ".values[" + index + "])";
    }
  }

  /** A primitive of the operands. */
  record Applied(Entry entry) implements Source {}

  /** A total over a loop, with its partial by each operand. */
  record Total(String text, List<Node> partials) implements Source {}

  /** How often a value changes, from the least. */
  enum Change {
    NEVER,
    /** Likely to be the same the next time round a loop of the program. */
    SELDOM,
    OFTEN
  }

  final Source source;
  final List<Node> operands;
  final boolean active;
  final Change change;

  /** A tensor with the container's dimensions; null for a scalar. */
  final @Nullable String shape;

  Node(Source source, List<Node> operands, boolean active, Change change, @Nullable String shape) {
    this.source = source;
    this.operands = operands;
    this.active = active;
    this.change = change;
    this.shape = shape;
  }

  boolean varies() {
    return shape != null;
  }

  boolean isCostly() {
    return source instanceof Applied applied
        && applied.entry().body() instanceof Body.Primitive primitive
        && primitive.isCostly();
  }
}
