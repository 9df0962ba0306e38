package io.puck.stan.trace;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** The strongly connected components of a directed graph, by Kosaraju's two searches. */
final class Components {
  private Components() {}

  /** The number of each vertex's component. No edge leads to a lower one. */
  static int[] of(List<Set<Integer>> successors) {
    int count = successors.size();
    List<List<Integer>> predecessors =
        Stream.<List<Integer>>generate(ArrayList::new).limit(count).toList();
    for (int vertex = 0; vertex < count; vertex++) {
      for (int next : successors.get(vertex)) {
        predecessors.get(next).add(vertex);
      }
    }
    List<Integer> finished = new ArrayList<>();
    BitSet seen = new BitSet();
    for (int vertex = 0; vertex < count; vertex++) {
      search(vertex, successors, seen, finished::add);
    }
    int[] components = new int[count];
    seen.clear();
    for (int k = 0; k < count; k++) {
      int component = k;
      search(finished.get(count - 1 - k), predecessors, seen, each -> components[each] = component);
    }
    return components;
  }

  private static void search(
      int start, List<? extends Iterable<Integer>> edges, BitSet seen, IntConsumer finish) {
    Deque<Integer> path = new ArrayDeque<>();
    Deque<Iterator<Integer>> ahead = new ArrayDeque<>(List.of(List.of(start).iterator()));
    while (!ahead.isEmpty()) {
      if (ahead.element().hasNext()) {
        int vertex = ahead.element().next();
        if (!seen.get(vertex)) {
          seen.set(vertex);
          path.push(vertex);
          ahead.push(edges.get(vertex).iterator());
        }
      } else {
        ahead.pop();
        if (!path.isEmpty()) {
          finish.accept(path.pop());
        }
      }
    }
  }
}
