package io.puck.stan.generate;

import io.puck.stan.library.Domain;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the Java for nodes, each once: scalars in place, and elements inside one loop. */
interface Emitter {
  /** A check of a node's value, or of each of its elements. */
  record Guard(Node node, Domain domain, String what) {}

  /** A scalar's value, for a use that no gradient passes through. */
  String value(Node node);

  /** A scalar's value, and its slot. */
  Value record(Node node);

  void check(Guard guard);

  void addToTarget(Node node, Node weight);

  /** A new tensor of a node's elements. */
  String map(Node node, List<Guard> guards, int kind, boolean active);

  /**
   * The sum of some terms over the elements of a shape.
   *
   * @param weight if the caller only adds the sum to the log density, its factor there
   */
  Node sum(String shape, List<Node> terms, List<Guard> guards, @Nullable Node weight);
}
