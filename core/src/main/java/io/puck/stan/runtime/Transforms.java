package io.puck.stan.runtime;

import io.puck.math.Elementary;
import io.puck.stan.syntax.TypeName;

/** The transforms to constrained vectors and matrices, with Stan's order of coordinates. */
final class Transforms {
  private static final double LOG_2 = Math.log(2);

  private Transforms() {}

  /** How many coordinates a parameter of this shape has. */
  static int coordinates(TypeName typeName, Tensor shape) {
    int rows = shape.rows;
    int cols = shape.cols;
    long triangle = cols * (cols + 1L) / 2;
    long each =
        switch (typeName) {
          case INT, REAL, VECTOR, ROW_VECTOR, MATRIX, UNIT_VECTOR, ORDERED, POSITIVE_ORDERED ->
              (long) rows * cols;
          case SIMPLEX, SUM_TO_ZERO_VECTOR, COLUMN_STOCHASTIC_MATRIX -> (rows - 1L) * cols;
          case ROW_STOCHASTIC_MATRIX -> rows * (cols - 1L);
          case SUM_TO_ZERO_MATRIX -> (rows - 1L) * (cols - 1);
          case CHOLESKY_FACTOR_CORR, CORR_MATRIX -> triangle - cols;
          case CHOLESKY_FACTOR_COV, COV_MATRIX -> triangle + (long) (rows - cols) * cols;
        };
    if (typeName == TypeName.CHOLESKY_FACTOR_COV && cols > rows) {
      throw StanError.fatal("a cholesky_factor_cov cannot have more columns than rows.");
    }
    return shape.size == 0 ? 0 : (int) (shape.size / (rows * cols) * each);
  }

  /** Fills the vector or matrix at an offset of x from the next coordinates. */
  static void constrain(Machine m, TypeName typeName, Tensor x, int at) {
    switch (typeName) {
      case SIMPLEX, COLUMN_STOCHASTIC_MATRIX -> {
        for (int j = 0; j < x.cols; j++) {
          simplex(m, x, at + j * x.rows, x.rows, 1);
        }
      }
      case ROW_STOCHASTIC_MATRIX -> {
        for (int i = 0; i < x.rows; i++) {
          simplex(m, x, at + i, x.cols, x.rows);
        }
      }
      case UNIT_VECTOR -> unit(m, x, at);
      case ORDERED, POSITIVE_ORDERED -> ordered(m, x, at, typeName == TypeName.POSITIVE_ORDERED);
      case SUM_TO_ZERO_VECTOR, SUM_TO_ZERO_MATRIX -> sumToZero(m, x, at);
      case CHOLESKY_FACTOR_CORR ->
          x.put(at, correlationFactor(m, x.rows, false), 0, x.rows * x.cols);
      case CHOLESKY_FACTOR_COV -> x.put(at, covarianceFactor(m, x, false), 0, x.rows * x.cols);
      case CORR_MATRIX -> {
        square(m, correlationFactor(m, x.rows, true), x, at);
        for (int i = 0; i < x.rows; i++) {
          x.set(at + i * (x.rows + 1), 1, 0);
        }
      }
      case COV_MATRIX -> square(m, covarianceFactor(m, x, true), x, at);
      case INT, REAL, VECTOR, ROW_VECTOR, MATRIX ->
          throw new IllegalArgumentException(typeName.name());
    }
  }

  /** Stick-breaking, centred so that zeros give equal parts. */
  private static void simplex(Machine m, Tensor x, int at, int size, int stride) {
    double stick = 1;
    int stickId = 0;
    for (int k = 0; k < size - 1; k++) {
      int later = size - 1 - k;
      double logit = m.position[m.used++] - Math.log(later);
      double small = Math.exp(-Math.abs(logit));
      double share = Elementary.sigmoid(logit, small);
      double rest = Elementary.sigmoid(-logit, small);
      double slope = stick * share * rest;
      x.set(at + k * stride, stick * share, m.node(stickId, share, m.used, slope));
      stickId = m.node(stickId, rest, m.used, -slope);
      stick *= rest;
      // The rest is a factor of this step's Jacobian, and of the stick in each later one.
      m.target += logit - (later + 1) * (Math.max(logit, 0) + Elementary.log1p(small));
      m.seed(m.used, rest - later * share);
    }
    x.set(at + (size - 1) * stride, stick, stickId);
  }

  private static void unit(Machine m, Tensor x, int at) {
    double squares = m.algebra.dot(m.position, m.used, m.position, m.used, x.rows);
    if (!(squares > 0 && Double.isFinite(squares))) {
      throw StanError.outside("the length behind a unit_vector", squares, "positive and finite");
    }
    double inverse = 1 / Math.sqrt(squares);
    int inverseId = m.slots(1);
    for (int i = m.used; i < m.used + x.rows; i++) {
      m.edge(inverseId, i + 1, -m.position[i] * inverse / squares);
    }
    for (int i = 0; i < x.rows; i++) {
      double free = m.position[m.used++];
      x.set(at + i, free * inverse, m.node(m.used, inverse, inverseId, free));
      m.seed(m.used, -free);
    }
    m.target -= 0.5 * squares;
  }

  private static void ordered(Machine m, Tensor x, int at, boolean positive) {
    double value = 0;
    int id = 0;
    for (int i = 0; i < x.rows; i++) {
      double free = m.position[m.used++];
      if (i == 0 && !positive) {
        value = free;
        id = m.used;
      } else {
        double step = Math.exp(free);
        value += step;
        id = m.node(id, 1, m.used, step);
        m.target += free;
        m.seed(m.used, 1);
      }
      x.set(at + i, value, id);
    }
  }

  private static void sumToZero(Machine m, Tensor x, int at) {
    int freeColumns = x.kind == Tensor.MATRIX ? x.cols - 1 : 1;
    for (int j = 0; j < freeColumns; j++) {
      for (int i = 0; i < x.rows - 1; i++) {
        x.set(at + i + j * x.rows, m.position[m.used], ++m.used);
      }
      helmert(m, x, at + j * x.rows, x.rows, 1);
    }
    for (int i = 0; x.kind == Tensor.MATRIX && i < x.rows; i++) {
      helmert(m, x, at + i, x.cols, x.rows);
    }
  }

  /** Turns all but the last of a line into a line that sums to 0, keeping its length. */
  private static void helmert(Machine m, Tensor x, int at, int size, int stride) {
    double sum = 0;
    int sumId = 0;
    for (int n = size - 1; n > 0; n--) {
      double scale = 1 / Math.sqrt(n * (n + 1.0));
      double free = x.values[at + (n - 1) * stride];
      int freeId = x.ids[at + (n - 1) * stride];
      x.set(at + n * stride, sum - n * scale * free, m.node(sumId, 1, freeId, -n * scale));
      sum += scale * free;
      sumId = m.node(sumId, 1, freeId, scale);
    }
    x.set(at, sum, sumId);
  }

  /**
   * From partial correlations. Each row's diagonal holds the length that the row has left.
   *
   * @param whole whether the Jacobian and the order are those of the correlation matrix
   */
  private static Tensor correlationFactor(Machine m, int n, boolean whole) {
    Tensor factor = m.copy(m.algebra.identity(n), true);
    for (int outer = 0; outer < n; outer++) {
      for (int inner = whole ? outer + 1 : 0; inner < (whole ? n : outer); inner++) {
        int i = whole ? inner : outer;
        int j = whole ? outer : inner;
        double free = m.position[m.used++];
        double tanh = Elementary.tanh(free);
        double small = Math.exp(-Math.abs(free));
        double sech = 2 * small / (1 + small * small);
        double left = factor.values[i * (n + 1)];
        int leftId = factor.ids[i * (n + 1)];
        factor.set(i + j * n, left * tanh, m.node(leftId, tanh, m.used, left * sech * sech));
        factor.set(i * (n + 1), left * sech, m.node(leftId, sech, m.used, -left * sech * tanh));
        int power = whole ? n - j : i - j + 1;
        m.target += power * (LOG_2 - Math.abs(free) - Elementary.log1p(small * small));
        m.seed(m.used, -power * tanh);
      }
    }
    return factor;
  }

  private static Tensor covarianceFactor(Machine m, Tensor shape, boolean whole) {
    int rows = shape.rows;
    Tensor factor = m.matrix(rows, shape.cols, true).fill(0);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < Math.min(i, shape.cols); j++) {
        factor.set(i + j * rows, m.position[m.used], ++m.used);
      }
      if (i < shape.cols) {
        double free = m.position[m.used++];
        double diagonal = Math.exp(free);
        factor.set(i * (rows + 1), diagonal, m.node(m.used, diagonal));
        int power = whole ? rows - i + 1 : 1;
        m.target += power * free + (whole ? LOG_2 : 0);
        m.seed(m.used, power);
      }
    }
    return factor;
  }

  private static void square(Machine m, Tensor factor, Tensor x, int at) {
    x.put(at, Matrices.multiply(m, factor, Shapes.transpose(m, factor)), 0, factor.size);
  }
}
