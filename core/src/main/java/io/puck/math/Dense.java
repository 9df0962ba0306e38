package io.puck.math;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseMatrix$mcD$sp;
import breeze.linalg.DenseVector;
import breeze.linalg.NotConvergedException;
import breeze.linalg.cholesky;
import breeze.linalg.eigSym;
import breeze.linalg.qr$reduced$impl_reduced_DM_Double$;
import dev.ludovic.netlib.lapack.LAPACK;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;

/** Dense linear algebra on arrays of rows: the adapter to Breeze. */
public final class Dense {
  static {
    preferJavaLapack();
    // Java LAPACK works out the machine's precision on first use, in static fields with no lock.
    // Two chains that got there together would corrupt it, so the class initialiser goes first.
    eigen(new double[][] {{2, 1, 0}, {1, 3, 1}, {0, 1, 5}});
  }

  private Dense() {}

  /** Eigenvalues in ascending order, and a unit eigenvector for each. */
  public record Eigen(double[] values, double[][] vectors) {
    /** The matrix with the same eigenvectors and each eigenvalue mapped. */
    public double[][] map(DoubleUnaryOperator function) {
      int n = values.length;
      double[][] result = new double[n][n];
      for (int k = 0; k < n; k++) {
        double value = function.applyAsDouble(values[k]);
        for (int i = 0; i < n; i++) {
          Vectors.addScaled(result[i], value * vectors[k][i], vectors[k]);
        }
      }
      return result;
    }
  }

  /** Decomposes a finite matrix that is symmetric up to rounding. */
  public static Eigen eigen(double[][] symmetric) {
    eigSym.EigSym<DenseVector<Object>, DenseMatrix<Object>> result =
        eigSym.EigSym_DM_Impl$.MODULE$.apply(symmetrised(symmetric));
    return new Eigen(result.eigenvalues().data$mcD$sp(), columns(result.eigenvectors()));
  }

  /** The lower triangular factor, by rows; empty if the matrix is not positive definite. */
  static Optional<double[][]> cholesky(double[][] symmetric) {
    try {
      return Optional.of(
          transpose(columns(cholesky.ImplCholesky_DM$.MODULE$.apply(symmetrised(symmetric)))));
    } catch (NotConvergedException e) {
      return Optional.empty();
    }
  }

  /** As many orthonormal vectors as given, whose span holds the given ones. */
  public static double[][] orthonormalBasis(double[][] vectors) {
    int length = vectors[0].length;
    double[] data = new double[vectors.length * length];
    for (int k = 0; k < vectors.length; k++) {
      System.arraycopy(vectors[k], 0, data, k * length, length);
    }
    return columns(
        qr$reduced$impl_reduced_DM_Double$
            .MODULE$
            .apply(new DenseMatrix$mcD$sp(length, vectors.length, data))
            .q());
  }

  /** Not Breeze's product: its BLAS sums in an order that depends on the JVM's flags and JIT. */
  public static double[][] multiply(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        Vectors.addScaled(product[i], a[i][k], b[k]);
      }
    }
    return product;
  }

  public static double[] multiply(double[][] a, double[] x) {
    return Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, x)).toArray();
  }

  public static double[][] transpose(double[][] a) {
    double[][] result = new double[a[0].length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = a[i][j];
      }
    }
    return result;
  }

  private static DenseMatrix<Object> symmetrised(double[][] matrix) {
    int n = matrix.length;
    double[] data = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        data[i * n + j] = 0.5 * (matrix[i][j] + matrix[j][i]);
      }
    }
    return new DenseMatrix$mcD$sp(n, n, data);
  }

  private static double[][] columns(DenseMatrix<Object> matrix) {
    double[][] columns = new double[matrix.cols()][matrix.rows()];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < matrix.rows(); i++) {
        columns[j][i] = matrix.apply$mcD$sp(i, j);
      }
    }
    return columns;
  }

  /**
   * A native LAPACK's last bits vary with its build and thread count, and draws must not. The
   * binding can only be turned off by naming a library that does not exist; a user's choice stands.
   */
  private static void preferJavaLapack() {
    String library = "dev.ludovic.netlib.lapack.nativeLib";
    if (System.getProperty(library) == null && System.getProperty(library + "Path") == null) {
      System.setProperty(library, "none");
    }
    Logger netlib = Logger.getLogger("dev.ludovic.netlib");
    Level level = netlib.getLevel();
    netlib.setLevel(Level.SEVERE);
    LAPACK.getInstance();
    netlib.setLevel(level);
  }

  /** The rows, end to end. */
  public static double[] flatten(double[][] rows) {
    double[] flat = new double[Arrays.stream(rows).mapToInt(row -> row.length).sum()];
    int start = 0;
    for (double[] row : rows) {
      System.arraycopy(row, 0, flat, start, row.length);
      start += row.length;
    }
    return flat;
  }

  /** The square matrix whose rows these are. */
  public static double[][] square(double[] flat) {
    int size = (int) Math.round(Math.sqrt(flat.length));
    return IntStream.range(0, size)
        .mapToObj(i -> Arrays.copyOfRange(flat, i * size, (i + 1) * size))
        .toArray(double[][]::new);
  }
}
