package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Reorders a design's rows in place, a column at a time, which needs room for one column only. */
public final class Rearrangement {
  private Rearrangement() {}

  /** Puts the rows in random order, so that any range of them is a random subset. */
  public static void shuffle(Design design, RandomStream random) {
    gather(design, random.permutation(design.rows()));
  }

  /**
   * Sorts the rows by the group term with most levels, so that a pass goes through its effects in
   * order. The result takes over the design's arrays.
   */
  public static Design sortByLargestTerm(Design design, DesignPlan plan) {
    int[] terms = plan.groupOfPart();
    int part =
        IntStream.range(design.fixedParts, terms.length)
            .boxed()
            .max(Comparator.comparingInt(each -> plan.groups().get(terms[each]).grouping.size()))
            .orElse(-1);
    if (part < 0) {
      return design;
    }
    IntUnaryOperator code = row -> design.blocks[row / Kernel.ROWS].codes[part][row % Kernel.ROWS];
    int[] starts = new int[design.coefficients + design.effects + 2];
    int[] order = new int[design.rows()];
    IntStream.range(0, order.length).map(code).forEach(level -> starts[level + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    IntStream.range(0, order.length).forEach(row -> order[starts[code.applyAsInt(row)]++] = row);
    gather(design, order);
    return design.sortedBy(part);
  }

  /** Makes row i what row {@code rows[i]} was. Later rows are left as they were. */
  static void gather(Design design, int[] rows) {
    double[] scratch = new double[design.rows()];
    Block first = design.blocks[0];
    List<Function<Block, double[]>> arrays =
        new ArrayList<>(
            List.of(
                block -> block.x,
                block -> block.response,
                block -> block.offset,
                block -> block.trials,
                block -> block.weights));
    IntStream.range(0, first.additions.length)
        .forEach(k -> arrays.add(block -> block.additions[k]));
    for (int part = 0; part < first.codes.length; part++) {
      int at = part;
      arrays.add(block -> block.multipliers[at]);
      for (int row = 0; row < scratch.length; row++) {
        scratch[row] = design.blocks[row / Kernel.ROWS].codes[part][row % Kernel.ROWS];
      }
      for (int row = 0; row < rows.length; row++) {
        design.blocks[row / Kernel.ROWS].codes[part][row % Kernel.ROWS] = (int) scratch[rows[row]];
      }
    }
    for (Function<Block, double[]> array : arrays) {
      double[][] byBlock = Arrays.stream(design.blocks).map(array).toArray(double[][]::new);
      for (int start = 0; start < byBlock[0].length; start += Kernel.ROWS) {
        for (int b = 0; b < byBlock.length; b++) {
          System.arraycopy(byBlock[b], start, scratch, b * Kernel.ROWS, design.blocks[b].rows);
        }
        for (int row = 0; row < rows.length; row++) {
          byBlock[row / Kernel.ROWS][start + row % Kernel.ROWS] = scratch[rows[row]];
        }
      }
    }
  }
}
