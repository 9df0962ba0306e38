package io.puck.regression.design;

import io.puck.regression.formula.Expression;
import io.puck.table.Chunk;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A piece of the linear predictor: a coefficient times a product of numeric columns. If there are
 * factors, the row's levels pick the coefficient, so no dummy column is ever stored.
 *
 * @param coefficient the coefficient when every factor is at its first level that has one
 */
record Part(int coefficient, List<Numeric> numerics, List<Factor> factors) implements Serializable {
  /** One column of a numeric variable. */
  record Numeric(Expression variable, int column) implements Serializable {}

  /** Levels below {@code firstLevel} have no coefficient; each later one is {@code stride} on. */
  record Factor(Expression variable, int firstLevel, int stride) implements Serializable {}

  /** The same, with some coefficients before its own. */
  Part after(int others) {
    return new Part(coefficient + others, numerics, factors);
  }

  /** Each row's coefficient, or {@code none}. */
  int[] codes(Variables variables, Chunk chunk, int none) {
    int[] codes = new int[chunk.rows()];
    Arrays.fill(codes, coefficient);
    for (Factor factor : factors) {
      int[] levels = variables.codes(factor.variable(), chunk);
      for (int row = 0; row < codes.length; row++) {
        int level = levels[row] - factor.firstLevel();
        codes[row] = level < 0 || codes[row] == none ? none : codes[row] + level * factor.stride();
      }
    }
    return codes;
  }

  /** The caller must not change the array. */
  double[] product(Variables variables, Chunk chunk) {
    if (numerics.size() == 1) {
      return variables.numbers(numerics.get(0).variable(), numerics.get(0).column(), chunk);
    }
    double[] product = new double[chunk.rows()];
    Arrays.fill(product, 1);
    for (Numeric numeric : numerics) {
      double[] values = variables.numbers(numeric.variable(), numeric.column(), chunk);
      for (int row = 0; row < product.length; row++) {
        product[row] *= values[row];
      }
    }
    return product;
  }

  String label() {
    return numerics.stream()
        .map(numeric -> numeric.variable().label())
        .collect(Collectors.joining(":"));
  }

  Stream<String> columns() {
    return numerics.stream().flatMap(numeric -> numeric.variable().columns()).distinct();
  }
}
