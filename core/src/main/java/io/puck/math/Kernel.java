package io.puck.math;

/**
 * Arithmetic on blocks of {@link #ROWS} rows.
 *
 * <p>Every implementation performs the same IEEE operations in the same order, so results agree bit
 * for bit whatever the vector width or the state of the JIT. Row {@code i} of a sum goes to lane
 * {@code i % LANES}, and {@link #total} adds the lanes. Outputs may be the same arrays as inputs
 * unless a method says otherwise.
 */
public interface Kernel {
  int ROWS = 256;
  int LANES = 8;

  /**
   * Adds {@code X b} to {@code sum}, where X is column-major with {@code columns} columns. It takes
   * a column from each quarter of X in turn, and then any left over: four long streams suit the
   * prefetcher.
   */
  void addProduct(double[] x, int columns, double[] b, double[] sum);

  /** Does {@link #addProduct} for the first {@code count} pairs of coefficients and sums. */
  default void addProducts(double[] x, int columns, double[][] b, double[][] sums, int count) {
    for (int k = 0; k < count; k++) {
      addProduct(x, columns, b[k], sums[k]);
    }
  }

  /** Adds the lanes of column j's product with {@code r} to {@code lanes[j * LANES ..]}. */
  void addTransposedProduct(double[] x, int columns, double[] r, double[] lanes);

  /**
   * Adds X b to {@code sum[to .. to + length)}, a column after another. Column j of X starts at
   * {@code x[from + j * stride]}, and its coefficient is {@code b[first + j]}. Any length will do.
   */
  void addColumns(
      double[] x,
      int from,
      int stride,
      double[] b,
      int first,
      int columns,
      double[] sum,
      int to,
      int length);

  /** Adds the lanes of the product of each such column with {@code y[to .. to + length)}. */
  void addColumnProducts(
      double[] x,
      int from,
      int stride,
      int columns,
      double[] y,
      int to,
      int length,
      double[] lanes);

  /** Exponential to about one ulp; 0 below -708 and infinite above 709. */
  default void exp(double[] x, double[] result) {
    exp(x, result, ROWS);
  }

  /** The same for fewer rows. Here and below, they may be rounded up to a multiple of the lanes. */
  void exp(double[] x, double[] result, int length);

  /** The value of log(1 + x) for finite x of at least 0, to a few ulps; otherwise not finite. */
  default void log1p(double[] x, double[] result) {
    logOfSum(1, x, result, ROWS);
  }

  /**
   * The log of x plus a shift of 0 or 1, to a few ulps, where the sum is a normal positive number.
   */
  void logOfSum(double shift, double[] x, double[] result, int length);

  /** Whether each of exactly this many values is between two bounds, or at one. */
  boolean areWithin(double[] x, double low, double high, int length);

  /** The values of log(1 + e^x) and 1 / (1 + e^-x). The three arrays must be distinct. */
  default void logistic(double[] x, double[] softplus, double[] sigmoid) {
    logistic(x, softplus, sigmoid, ROWS);
  }

  void logistic(double[] x, double[] softplus, double[] sigmoid, int length);

  /** The first result of {@link #logistic} alone. The arrays must be distinct. */
  void softplus(double[] x, double[] result);

  /**
   * The sum of y x - log(1 + e^x), with one log for the block: its factors are at most 2, and so
   * cannot overflow. The arrays must be distinct.
   *
   * @param slope gets each term's derivative if {@code withSlope}, and is otherwise scratch
   * @param lanes is scratch for two columns
   */
  double bernoulliLogit(double[] y, double[] x, double[] slope, boolean withSlope, double[] lanes);

  /**
   * Of lanes that hold sums and then products: the total of the first less the log of the second.
   */
  static double totalLessLog(double[] lanes) {
    double product = 1;
    for (int lane = LANES; lane < 2 * LANES; lane++) {
      product *= lanes[lane];
    }
    return total(lanes, 0) - Math.log(product);
  }

  /** Whether this kernel uses the Vector API. */
  boolean isVector();

  /** Adds up the lanes of one column. */
  static double total(double[] lanes, int column) {
    int i = column * LANES;
    return ((lanes[i] + lanes[i + 1]) + (lanes[i + 2] + lanes[i + 3]))
        + ((lanes[i + 4] + lanes[i + 5]) + (lanes[i + 6] + lanes[i + 7]));
  }
}
