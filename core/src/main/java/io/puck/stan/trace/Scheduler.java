package io.puck.stan.trace;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Fuses batches into passes. Wide batches that feed one another row for row share a {@link Loop},
 * and the narrow ones between loops make a {@link Sequence}. Only a value that is read from outside
 * its own loop gets an address in memory.
 */
final class Scheduler {
  final Density density;
  final Nodes nodes;
  final Batches batches;
  final List<Range> ranges;
  final int[] addresses;

  /** For each batch, how many passes must follow its own. */
  private final int[] stages;

  private final BitSet stored = new BitSet();
  private int memory;

  private Scheduler(Density density, List<Range> ranges) {
    this.density = density;
    this.ranges = ranges;
    this.nodes = density.nodes();
    this.batches = new Batches(density);
    this.addresses = new int[nodes.size];
    this.stages = new int[batches.count()];
  }

  static Schedule schedule(Density density, List<Range> ranges) {
    return new Scheduler(density, ranges).schedule();
  }

  private Schedule schedule() {
    for (int batch = batches.count() - 1; batch >= 0; batch--) {
      follow(batch);
    }
    for (int node = 1; node < nodes.size; node++) {
      addresses[node] = nodes.ops[node].isLeaf() ? memory++ : -1;
    }
    List<List<Integer>> groups = groups();
    groups.stream()
        .filter(group -> batches.isWide(group.get(0)))
        .forEach(this::storeAlignedSources);
    groups.stream().flatMap(List::stream).filter(this::isStored).forEach(this::place);
    double[] values = new double[memory];
    Terms terms = new Terms();
    for (int node = 1; node < nodes.size; node++) {
      int batch = batches.batchOf[node];
      if (nodes.ops[node] == Op.CONSTANT) {
        values[addresses[node]] = nodes.constants[node];
      } else if (density.terms().get(node) && (batch < 0 || !batches.isWide(batch))) {
        terms.add(addresses[node], density.weights()[node]);
      }
    }
    terms.constant = density.constant();
    Pass[] passes =
        groups.stream()
            .map(
                group ->
                    batches.isWide(group.get(0))
                        ? LoopBuilder.build(this, group)
                        : new Sequence(this, group))
            .toArray(Pass[]::new);
    return new Schedule(nodes.dimension, values, terms, passes);
  }

  /** Puts the sources of a batch as late as they can be. */
  private void follow(int batch) {
    boolean wide = batches.isWide(batch);
    for (int position = 0; position < nodes.arity(batches.node(batch, 0)); position++) {
      int aligned = wide ? batches.aligned(batch, position) : -1;
      if (aligned >= 0 && batches.isWide(aligned)) {
        stages[aligned] = Math.max(stages[aligned], stages[batch]);
        continue;
      }
      for (int row = 0; row < batches.size(batch); row++) {
        int source =
            batches.batchOf[nodes.owner(nodes.operandOf(batches.node(batch, row), position))];
        if (source >= 0) {
          int gap = wide || batches.isWide(source) ? 1 : 0;
          stages[source] = Math.max(stages[source], stages[batch] + gap);
          stored.set(source);
        }
      }
    }
  }

  /** The batches of each pass. */
  private List<List<Integer>> groups() {
    Map<Long, List<Integer>> groups = new TreeMap<>(Comparator.reverseOrder());
    for (int batch = 0; batch < batches.count(); batch++) {
      long key =
          (long) stages[batch] << Integer.SIZE | (batches.isWide(batch) ? batches.size(batch) : 0);
      groups.computeIfAbsent(key, each -> new ArrayList<>()).add(batch);
    }
    return List.copyOf(groups.values());
  }

  private void storeAlignedSources(List<Integer> loop) {
    for (int batch : loop) {
      for (int position = 0; position < nodes.arity(batches.node(batch, 0)); position++) {
        int source = batches.aligned(batch, position);
        if (source >= 0 && stages[source] != stages[batch]) {
          stored.set(source);
        }
      }
    }
  }

  boolean isStored(int batch) {
    return stored.get(batch) || !batches.isWide(batch);
  }

  private void place(int batch) {
    for (int row = 0; row < batches.size(batch); row++) {
      addresses[batches.node(batch, row)] = memory++;
    }
  }
}
