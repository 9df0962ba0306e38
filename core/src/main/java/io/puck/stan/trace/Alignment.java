package io.puck.stan.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Splits and reorders a batch so that its users read it row for row. A short inner loop, such as
 * one over categories, so becomes a column for each of its turns, and the two sides of a branch
 * each get their own rows.
 */
final class Alignment {
  /** Looking for a split tries so many first parts. */
  private static final int TRIES = 4;

  private final Nodes nodes;
  private final Batches batches;
  private final BitSet starts = new BitSet();

  /** For each batch that is still to come, the columns of operands that its users take from it. */
  private final Map<Integer, List<int[]>> wanted = new HashMap<>();

  private final int[] marks;
  private int mark;

  private Alignment(Nodes nodes, Batches batches) {
    this.nodes = nodes;
    this.batches = batches;
    this.marks = new int[nodes.size];
  }

  /** Reorders each batch in place, and returns where the new batches start. */
  static int[] split(Nodes nodes, Batches batches) {
    Alignment alignment = new Alignment(nodes, batches);
    Arrays.stream(batches.starts).forEach(alignment.starts::set);
    IntPredicate isGuard = batch -> nodes.ops[batches.node(batch, 0)] == Op.GUARD;
    for (int batch = batches.count() - 1; batch >= 0; batch--) {
      if (batches.isWide(batch) && !isGuard.test(batch)) {
        alignment.serveUsers(batch);
      }
    }
    IntStream.range(0, batches.count())
        .filter(batches::isWide)
        .filter(isGuard)
        .forEach(alignment::followSource);
    return alignment.starts.stream().toArray();
  }

  private void serveUsers(int batch) {
    int at = batches.starts[batch];
    for (int[] part : cover(batch, Objects.requireNonNullElse(wanted.remove(batch), List.of()))) {
      System.arraycopy(part, 0, batches.order, at, part.length);
      starts.set(at);
      at += part.length;
      for (int position = 0; position < nodes.arity(part[0]); position++) {
        int[] column = column(part, position);
        int source = source(column);
        if (source >= 0) {
          wanted.computeIfAbsent(source, key -> new ArrayList<>()).add(column);
        }
      }
    }
  }

  private int[] rows(int batch) {
    return Arrays.copyOfRange(batches.order, batches.starts[batch], batches.starts[batch + 1]);
  }

  private int[] column(int[] rows, int position) {
    int[] column = new int[rows.length];
    for (int row = 0; row < rows.length; row++) {
      column[row] = nodes.operandOf(rows[row], position);
    }
    return column;
  }

  /** The one wide batch that a column is in, if it has no node twice; otherwise -1. */
  private int source(int[] column) {
    int source = batches.batchOf[column[0]];
    mark++;
    for (int node : column) {
      if (batches.batchOf[node] != source || marks[node] == mark) {
        return -1;
      }
      marks[node] = mark;
    }
    return source >= 0 && batches.isWide(source) ? source : -1;
  }

  /** Columns that have each of the batch's nodes once, or else the batch as it is. */
  private List<int[]> cover(int batch, List<int[]> columns) {
    for (int first = 0; first < Math.min(TRIES, columns.size()); first++) {
      List<int[]> parts = new ArrayList<>();
      int covered = 0;
      mark++;
      for (int[] column : columns.subList(first, columns.size())) {
        if (claim(column)) {
          parts.add(column);
          covered += column.length;
        }
      }
      if (covered == batches.size(batch)) {
        return parts;
      }
    }
    return List.of(rows(batch));
  }

  private boolean claim(int[] column) {
    for (int node : column) {
      if (marks[node] == mark) {
        return false;
      }
    }
    for (int node : column) {
      marks[node] = mark;
    }
    return true;
  }

  /** A guard of a whole batch is split as that has been. */
  private void followSource(int batch) {
    int[] guards = rows(batch);
    int[] guarded = column(guards, 0);
    int source = source(guarded);
    if (source < 0 || batches.size(source) != guards.length) {
      return;
    }
    // No mark is negative.
    int[] guardOf = marks;
    for (int row = 0; row < guards.length; row++) {
      guardOf[guarded[row]] = -guards[row];
    }
    for (int row = 0; row < guards.length; row++) {
      batches.order[batches.starts[batch] + row] = -guardOf[batches.node(source, row)];
      starts.set(batches.starts[batch] + row, starts.get(batches.starts[source] + row));
    }
  }
}
