package io.puck.stan.trace;

import io.puck.math.Kernel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A linear predictor: for each row, an offset plus multiples of some values. */
final class Combination extends Column {
  private static final long serialVersionUID = 1;

  private final Factors offsets;

  /** The addresses of the values that every row has, such as a regression's coefficients. */
  private final int[] coefficients;

  /** Their multiples: for each block, a matrix by columns. */
  private final double[][] design;

  private final Term[] terms;

  /** The multiples of an earlier column, or if that is -1, of the values at some addresses. */
  static final class Term implements Serializable {
    private static final long serialVersionUID = 1;

    private final int column;
    private final int[] addresses;
    private final Factors factors;

    Term(int column, int[] addresses, Factors factors) {
      this.column = column;
      this.addresses = addresses;
      this.factors = factors;
    }
  }

  /**
   * @param multiples of each of the coefficients, by row
   */
  Combination(
      double[] offsets,
      int[] coefficients,
      List<double[]> multiples,
      List<Term> terms,
      boolean sloped) {
    super(sloped);
    this.offsets = new Factors(offsets);
    this.coefficients = coefficients;
    this.terms = terms.toArray(Term[]::new);
    this.design = new double[(offsets.length + Kernel.ROWS - 1) / Kernel.ROWS][];
    for (int b = 0; b < design.length; b++) {
      int length = Math.min(Kernel.ROWS, offsets.length - b * Kernel.ROWS);
      design[b] = new double[length * coefficients.length];
      for (int j = 0; j < coefficients.length; j++) {
        System.arraycopy(multiples.get(j), b * Kernel.ROWS, design[b], j * length, length);
      }
    }
  }

  @Override
  double work() {
    return 0.3
        + 0.3 * coefficients.length
        + Arrays.stream(terms).mapToDouble(term -> term.column < 0 ? 2 : 0.5).sum();
  }

  @Override
  long bytes() {
    return offsets.bytes()
        + (long) Double.BYTES * design.length * design[0].length
        + Arrays.stream(terms)
            .mapToLong(term -> term.factors.bytes() + (long) Integer.BYTES * term.addresses.length)
            .sum();
  }

  @Override
  Run start(Block block, int position) {
    double[] adjoint = block.adjoints[position];
    double[] b = new double[coefficients.length];
    double[] lanes = new double[Kernel.LANES * b.length];
    return new Run() {
      @Override
      public void forward() {
        double[] value = block.values[position];
        int n = block.length;
        System.arraycopy(offsets.of(block.number), 0, value, 0, n);
        if (b.length > 0) {
          if (block.isFirst()) {
            Rows.gather(b, block.memory, coefficients, 0, b.length);
          }
          block.kernel.addColumns(design[block.number], 0, n, b, 0, b.length, value, 0, n);
        }
        for (Term term : terms) {
          double[] factors = term.factors.of(block.number);
          if (term.column < 0) {
            Rows.addGathered(value, factors, block.memory, term.addresses, block.from, n);
          } else {
            Rows.addProducts(value, factors, block.values[term.column], n);
          }
        }
      }

      @Override
      public void reverse() {
        int n = block.length;
        if (b.length > 0) {
          if (block.isFirst()) {
            Arrays.fill(lanes, 0);
          }
          block.kernel.addColumnProducts(
              design[block.number], 0, n, b.length, adjoint, 0, n, lanes);
          for (int j = 0; block.isLast() && j < b.length; j++) {
            block.memoryAdjoints[coefficients[j]] += Kernel.total(lanes, j);
          }
        }
        for (Term term : terms) {
          double[] factors = term.factors.of(block.number);
          if (term.column < 0) {
            Rows.scatter(block.memoryAdjoints, term.addresses, block.from, factors, adjoint, n);
          } else {
            Rows.addProducts(block.adjoints[term.column], factors, adjoint, n);
          }
        }
      }
    };
  }
}
