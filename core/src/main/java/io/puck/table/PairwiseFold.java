package io.puck.table;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Merges numbered values up a binary tree, as soon as both halves of a branch are there. The result
 * does not depend on the order in which they come, nor on which machine merged which branch.
 */
public final class PairwiseFold<R extends Serializable> {
  private final int count;
  private final Chunks.Merge<R> merge;
  private final Map<List<Integer>, Node<R>> waiting = new HashMap<>();

  /**
   * The merged value of the 2^level numbers from {@code first}, or of as many of them as there are.
   */
  public record Node<R extends Serializable>(int level, int first, R value)
      implements Serializable {}

  public PairwiseFold(int count, Chunks.Merge<R> merge) {
    this.count = count;
    this.merge = merge;
  }

  public void add(Node<R> node) {
    while (1L << node.level < count) {
      int sibling = node.first ^ (1 << node.level);
      Node<R> other = waiting.remove(List.of(node.level, sibling));
      if (other == null && sibling < count) {
        break;
      }
      R value =
          other == null
              ? node.value
              : sibling > node.first
                  ? merge.apply(node.value, other.value)
                  : merge.apply(other.value, node.value);
      node = new Node<>(node.level + 1, Math.min(node.first, sibling), value);
    }
    waiting.put(List.of(node.level, node.first), node);
  }

  /** The branches that still lack their other halves. */
  public List<Node<R>> branches() {
    return List.copyOf(waiting.values());
  }

  /** Once every number has been added. */
  public R result() {
    List<Node<R>> left = branches();
    if (left.size() != 1 || 1L << left.get(0).level < count) {
      throw new IllegalStateException("A shard's result is missing, or came twice");
    }
    return left.get(0).value;
  }
}
