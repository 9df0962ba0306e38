package io.puck.stan.runtime;

import io.puck.stan.syntax.TypeName;

/** Checks values against their declarations. */
public final class Validity {
  /** Stan's tolerance for sums and symmetry. */
  static final double TOLERANCE = 1e-8;

  private Validity() {}

  /** Checks a variable against its lower bound for a sign of 1, or its upper for -1. */
  public static void bound(Machine m, int index, Tensor x, Tensor bound, int sign) {
    String name = m.declared.get(index).name();
    if (bound.rank > 0) {
      x.requireShape(name, bound);
    }
    for (int i = 0; i < x.size; i++) {
      double limit = bound.values[bound.rank == 0 ? 0 : i];
      if (!(sign * x.values[i] >= sign * limit)) {
        throw StanError.outside(
            name + x.label(i),
            x.values[i],
            (sign > 0 ? "at least " : "at most ") + Printing.exact(limit));
      }
    }
  }

  /** Checks a variable against the constraint in its type's name. */
  public static void structure(Machine m, int index, Tensor x) {
    Declared variable = m.declared.get(index);
    require(m, variable.name(), variable.typeName(), x);
  }

  /** Returns a function's argument, if it suits a type name. */
  public static Tensor argument(Machine m, Tensor x, TypeName typeName) {
    require(m, "an argument", typeName, x);
    return x;
  }

  private static void require(Machine m, String name, TypeName typeName, Tensor x) {
    int each = x.rows * x.cols;
    for (int at = 0; at < x.size; at += each) {
      int mark = m.top;
      String fault = fault(m, typeName, x, at);
      m.top = mark;
      if (!fault.isEmpty()) {
        String which = each == x.size ? "" : ", at " + x.label(at) + ",";
        throw StanError.rejection(
            name + which + " is not a valid " + typeName + ": " + fault + ".");
      }
    }
  }

  /** Empty if the vector or matrix at this offset is valid. */
  private static String fault(Machine m, TypeName typeName, Tensor x, int at) {
    int size = x.rows * x.cols;
    return switch (typeName) {
      case INT, REAL, VECTOR, ROW_VECTOR, MATRIX -> "";
      case SIMPLEX -> sums(x, at, 1, 0, size, 1, 1);
      case SUM_TO_ZERO_VECTOR -> sums(x, at, 1, 0, size, 1, 0);
      case COLUMN_STOCHASTIC_MATRIX -> sums(x, at, x.cols, x.rows, x.rows, 1, 1);
      case ROW_STOCHASTIC_MATRIX -> sums(x, at, x.rows, 1, x.cols, x.rows, 1);
      case SUM_TO_ZERO_MATRIX ->
          either(
              sums(x, at, x.cols, x.rows, x.rows, 1, 0), sums(x, at, x.rows, 1, x.cols, x.rows, 0));
      case UNIT_VECTOR -> isUnit(x, at, size, 1) ? "" : "its length is not 1";
      case ORDERED -> rises(x, at, size);
      case POSITIVE_ORDERED -> x.values[at] >= 0 ? rises(x, at, size) : "it starts below 0";
      case CHOLESKY_FACTOR_COV -> factor(x, at, false);
      case CHOLESKY_FACTOR_CORR -> factor(x, at, true);
      case COV_MATRIX -> covariance(m, x, at, false);
      case CORR_MATRIX -> covariance(m, x, at, true);
    };
  }

  private static String either(String first, String second) {
    return first.isEmpty() ? second : first;
  }

  /** Lines that sum to 1 may have no negative element. */
  private static String sums(
      Tensor x, int at, int lines, int gap, int length, int stride, int total) {
    for (int line = 0; line < lines; line++) {
      double sum = 0;
      for (int i = 0; i < length; i++) {
        double value = x.values[at + line * gap + i * stride];
        if (total == 1 && value < 0) {
          return "an element is " + Printing.exact(value);
        }
        sum += value;
      }
      if (!(Math.abs(sum - total) <= TOLERANCE)) {
        return "a sum is " + Printing.exact(sum) + ", not " + total;
      }
    }
    return "";
  }

  private static boolean isUnit(Tensor x, int at, int length, int stride) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += x.values[at + i * stride] * x.values[at + i * stride];
    }
    return Math.abs(sum - 1) <= TOLERANCE;
  }

  private static String rises(Tensor x, int at, int size) {
    for (int i = 1; i < size; i++) {
      if (!(x.values[at + i] > x.values[at + i - 1])) {
        return "element " + (i + 1) + " is not above the one before it";
      }
    }
    return "";
  }

  private static String factor(Tensor x, int at, boolean unitRows) {
    if (x.cols > x.rows) {
      return "it has more columns than rows";
    }
    for (int j = 0; j < x.cols; j++) {
      for (int i = 0; i < j; i++) {
        if (x.values[at + i + j * x.rows] != 0) {
          return "it is not lower triangular";
        }
      }
      if (!(x.values[at + j + j * x.rows] > 0)) {
        return "its diagonal is not positive";
      }
      if (unitRows && !isUnit(x, at + j, x.cols, x.rows)) {
        return "the length of row " + (j + 1) + " is not 1";
      }
    }
    return "";
  }

  private static String covariance(Machine m, Tensor x, int at, boolean unitDiagonal) {
    if (!isSymmetric(x, at)) {
      return "it is not symmetric";
    }
    for (int i = 0; unitDiagonal && i < x.rows; i++) {
      if (!(Math.abs(x.values[at + i * (x.rows + 1)] - 1) <= TOLERANCE)) {
        return "its diagonal is not all 1";
      }
    }
    Tensor copy = m.matrix(x.rows, x.cols, false).put(0, x, at, x.rows * x.cols);
    return m.algebra.cholesky(copy) ? "" : "it is not positive definite";
  }

  /** The tolerance grows with large elements, whose rounding Stan's would not allow for. */
  static boolean isSymmetric(Tensor x, int at) {
    for (int j = 0; j < x.cols; j++) {
      for (int i = 0; i < j; i++) {
        double upper = x.values[at + i + j * x.rows];
        double lower = x.values[at + j + i * x.cols];
        if (!(Math.abs(upper - lower) <= TOLERANCE + 1e-12 * Math.abs(upper))) {
          return false;
        }
      }
    }
    return x.rows == x.cols;
  }
}
