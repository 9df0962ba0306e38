package io.puck.stan.trace;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts the nodes into batches that can each run at once, in an order in which they can run.
 *
 * <p>This is loop distribution (Allen and Kennedy, 1987). Nodes are of one kind if they do the same
 * thing for the same place in the program. A kind is one batch, unless it is in a cycle of kinds,
 * as in a recurrence. Such a cycle is cut into batches by depth.
 */
final class Batches {
  /** Shorter batches run faster a node at a time. */
  private static final int NARROWEST = 12;

  /**
   * A costly node that no gradient passes through is kept apart, since its slope may be infinite.
   */
  private record Kind(int site, Op op, int arity, int number, boolean sloped) {}

  private final Nodes nodes;

  /** The nodes, batch by batch. */
  final int[] order;

  /** Where each batch starts in that order. */
  int[] starts;

  /** Each node's batch, or -1 for a leaf. */
  final int[] batchOf;

  Batches(Density density) {
    nodes = density.nodes();
    batchOf = new int[nodes.size];
    int[] kinds = kinds(density);
    int[] components = Components.of(dependences(kinds));
    int[] depths = depths(kinds, components);
    order =
        sorted(
            sorted(
                sorted(
                    IntStream.range(0, nodes.size).filter(n -> kinds[n] >= 0).toArray(),
                    n -> kinds[n]),
                n -> depths[n]),
            n -> components[kinds[n]]);
    starts =
        IntStream.rangeClosed(0, order.length)
            .filter(
                i ->
                    i == 0
                        || i == order.length
                        || kinds[order[i]] != kinds[order[i - 1]]
                        || depths[order[i]] != depths[order[i - 1]])
            .toArray();
    number();
    starts = Alignment.split(nodes, this);
    number();
  }

  private void number() {
    Arrays.fill(batchOf, -1);
    for (int batch = 0; batch < count(); batch++) {
      for (int i = starts[batch]; i < starts[batch + 1]; i++) {
        batchOf[order[i]] = batch;
      }
    }
  }

  int count() {
    return starts.length - 1;
  }

  int size(int batch) {
    return starts[batch + 1] - starts[batch];
  }

  int node(int batch, int row) {
    return order[starts[batch] + row];
  }

  boolean isWide(int batch) {
    return size(batch) >= NARROWEST && nodes.ops[node(batch, 0)] != Op.CALL;
  }

  /** The batch that gives one operand of a wide one, row for row; -1 if none does. */
  int aligned(int batch, int position) {
    int source = batchOf[nodes.operandOf(node(batch, 0), position)];
    if (source < 0 || size(source) != size(batch)) {
      return -1;
    }
    for (int row = 0; row < size(batch); row++) {
      if (nodes.operandOf(node(batch, row), position) != node(source, row)) {
        return -1;
      }
    }
    return source;
  }

  private int[] kinds(Density density) {
    Map<Kind, Integer> numbers = new HashMap<>();
    int[] kinds = new int[nodes.size];
    for (int node = 0; node < nodes.size; node++) {
      Op op = nodes.ops[node];
      int number = op == Op.FUNCTION || op == Op.GUARD ? (int) nodes.constants[node] : 0;
      kinds[node] =
          op.isLeaf()
              ? -1
              : numbers.computeIfAbsent(
                  new Kind(
                      nodes.sites[node],
                      op,
                      nodes.arity(node),
                      number,
                      op.isCostly() && density.sloped().get(node)),
                  kind -> numbers.size());
    }
    return kinds;
  }

  private List<Set<Integer>> dependences(int[] kinds) {
    int count = Arrays.stream(kinds).max().orElse(-1) + 1;
    List<Set<Integer>> users =
        Stream.<Set<Integer>>generate(LinkedHashSet::new).limit(count).toList();
    int[] lastUser = new int[count];
    Arrays.fill(lastUser, -1);
    for (int node = 0; node < nodes.size; node++) {
      for (int edge = nodes.starts[node];
          kinds[node] >= 0 && edge < nodes.starts[node + 1];
          edge++) {
        int kind = kinds[nodes.owner(nodes.operands[edge])];
        if (kind >= 0 && lastUser[kind] != kinds[node]) {
          lastUser[kind] = kinds[node];
          users.get(kind).add(kinds[node]);
        }
      }
    }
    return users;
  }

  /** The longest path to each node from within its own cycle. */
  private int[] depths(int[] kinds, int[] components) {
    int[] depths = new int[nodes.size];
    for (int node = 0; node < nodes.size; node++) {
      for (int edge = nodes.starts[node];
          kinds[node] >= 0 && edge < nodes.starts[node + 1];
          edge++) {
        int operand = nodes.owner(nodes.operands[edge]);
        if (kinds[operand] >= 0 && components[kinds[operand]] == components[kinds[node]]) {
          depths[node] = Math.max(depths[node], depths[operand] + 1);
        }
      }
    }
    return depths;
  }

  /** A stable counting sort. */
  static int[] sorted(int[] items, IntUnaryOperator key) {
    int[] keys = new int[items.length];
    int largest = 0;
    for (int i = 0; i < items.length; i++) {
      keys[i] = key.applyAsInt(items[i]);
      largest = Math.max(largest, keys[i]);
    }
    int[] next = new int[largest + 2];
    for (int each : keys) {
      next[each + 1]++;
    }
    for (int k = 1; k < next.length; k++) {
      next[k] += next[k - 1];
    }
    int[] result = new int[items.length];
    for (int i = 0; i < items.length; i++) {
      result[next[keys[i]]++] = items[i];
    }
    return result;
  }
}
