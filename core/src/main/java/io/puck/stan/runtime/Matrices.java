package io.puck.stan.runtime;

/** The matrix operations that have their own rules for the reverse sweep (Giles, 2008). */
public final class Matrices {
  private Matrices() {}

  public static Tensor multiply(Machine m, Tensor a, Tensor b) {
    if (a.cols != b.rows) {
      throw StanError.mismatch("a matrix product", a, b);
    }
    return m.record(Matrices::reverseMultiply, a, b, m.algebra.product(a, b, productKind(a, b)));
  }

  static int productKind(Tensor a, Tensor b) {
    return a.kind == Tensor.ROW
        ? Tensor.ROW
        : b.kind == Tensor.VECTOR ? Tensor.VECTOR : Tensor.MATRIX;
  }

  private static void reverseMultiply(
      Machine m, Tensor a, Tensor b, Tensor result, Tensor adjoint) {
    if (a.active) {
      m.spread(a, m.algebra.outerProduct(adjoint, b));
    }
    if (b.active) {
      m.spread(b, m.algebra.innerProduct(a, adjoint));
    }
  }

  public static Tensor cholesky(Machine m, Tensor a) {
    requireSymmetric(a);
    Tensor factor = m.copy(a, false);
    if (!m.algebra.cholesky(factor)) {
      throw StanError.rejection("a matrix must be positive definite here, and is not.");
    }
    return m.record(Matrices::reverseCholesky, a, a, factor);
  }

  /** The factorisation's own steps, backwards. */
  private static void reverseCholesky(
      Machine m, Tensor a, Tensor b, Tensor factor, Tensor adjoint) {
    int n = a.rows;
    double[] l = factor.values;
    double[] g = adjoint.values;
    for (int j = n - 1; j >= 0; j--) {
      int diagonal = j * (n + 1);
      double inverse = 1 / l[diagonal];
      g[diagonal] -= m.algebra.dot(g, diagonal + 1, l, diagonal + 1, n - j - 1) * inverse;
      g[diagonal] *= 0.5;
      for (int i = 0; i < n - j; i++) {
        g[diagonal + i] *= inverse;
      }
      for (int k = 0; k < j; k++) {
        g[j + k * n] -= m.algebra.dot(g, diagonal, l, j + k * n, n - j);
        m.algebra.addScaled(g, j + k * n, -l[j + k * n], g, diagonal, n - j);
        g[k + j * n] = 0;
      }
    }
    m.spread(a, adjoint);
  }

  public static Tensor solveLower(Machine m, Tensor lower, Tensor b) {
    requireSystem(lower, b);
    Tensor x = m.copy(b, false);
    m.algebra.solveLower(lower, x, false);
    return m.record(Matrices::reverseSolveLower, lower, b, x);
  }

  private static void reverseSolveLower(
      Machine m, Tensor lower, Tensor b, Tensor x, Tensor adjoint) {
    m.algebra.solveLower(lower, adjoint, true);
    if (b.active) {
      m.spread(b, adjoint);
    }
    if (lower.active) {
      Tensor product = m.algebra.outerProduct(adjoint, x);
      for (int j = 0; j < lower.cols; j++) {
        for (int at = j * (lower.rows + 1); at < (j + 1) * lower.rows; at++) {
          m.seed(lower.ids[at], -product.values[at]);
        }
      }
    }
  }

  public static Tensor solve(Machine m, Tensor a, Tensor b) {
    requireSystem(a, b);
    return m.record(
        Matrices::reverseSolve, a, b, m.algebra.solve(m.copy(a, false), m.copy(b, false)));
  }

  private static void reverseSolve(Machine m, Tensor a, Tensor b, Tensor x, Tensor adjoint) {
    m.algebra.solve(m.algebra.transpose(a), adjoint);
    if (b.active) {
      m.spread(b, adjoint);
    }
    if (a.active) {
      Tensor product = m.algebra.outerProduct(adjoint, x);
      for (int i = 0; i < a.size; i++) {
        m.seed(a.ids[i], -product.values[i]);
      }
    }
  }

  /** The log of the determinant's size, and its sign. */
  public static Tensor logDeterminant(Machine m, Tensor a) {
    requireSquare(a);
    Tensor result = m.vector(2, a.active).fill(0);
    Tensor factors = m.algebra.transpose(a);
    Tensor pivots = m.algebra.factorise(factors);
    result.values[1] = 1;
    for (int k = 0; k < a.rows; k++) {
      double diagonal = factors.values[k * (a.rows + 1)];
      result.values[0] += Math.log(Math.abs(diagonal));
      result.values[1] *= Math.signum(pivots.values[k] == k ? diagonal : -diagonal);
    }
    if (a.active) {
      Tensor inverse = m.algebra.solve(factors, pivots, m.algebra.identity(a.rows));
      result.ids[0] = m.slots(1);
      for (int i = 0; i < a.size; i++) {
        m.edge(result.ids[0], a.ids[i], inverse.values[i]);
      }
    }
    return result;
  }

  /** The eigenvectors, and then a column of the eigenvalues. */
  public static Tensor eigen(Machine m, Tensor a) {
    requireSymmetric(a);
    return m.record(Matrices::reverseEigen, a, a, m.algebra.eigen(a));
  }

  private static void reverseEigen(Machine m, Tensor a, Tensor b, Tensor result, Tensor adjoint) {
    int n = a.rows;
    Tensor vectors = m.matrix(n, n, false).put(0, result, 0, n * n);
    Tensor inner = m.algebra.innerProduct(vectors, m.matrix(n, n, false).put(0, adjoint, 0, n * n));
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < j; i++) {
        double turn = inner.values[i + j * n] - inner.values[j + i * n];
        double gap = result.values[n * n + j] - result.values[n * n + i];
        inner.values[i + j * n] = gap == 0 ? 0 : 0.5 * turn / gap;
        inner.values[j + i * n] = inner.values[i + j * n];
      }
      inner.values[j + j * n] = adjoint.values[n * n + j];
    }
    m.spread(a, m.algebra.outerProduct(m.algebra.product(vectors, inner, Tensor.MATRIX), vectors));
  }

  public static Tensor identity(Machine m, int n) {
    return m.algebra.identity(n);
  }

  private static void requireSystem(Tensor a, Tensor b) {
    requireSquare(a);
    if (a.rows != b.rows) {
      throw StanError.mismatch("a matrix division", a, b);
    }
  }

  private static void requireSquare(Tensor a) {
    if (a.rows != a.cols) {
      throw StanError.fatal("a matrix of size " + a.shape() + " must be square here.");
    }
  }

  private static void requireSymmetric(Tensor a) {
    requireSquare(a);
    if (!Validity.isSymmetric(a, 0)) {
      throw StanError.rejection("a matrix must be symmetric here, and is not.");
    }
  }
}
