package io.puck.regression.effects;

import io.puck.math.SparseCholesky;
import io.puck.math.Vectors;
import io.puck.regression.unknowns.TermLayout;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One group term's prior in a {@link JointDensity}: the precision K = (L L')^-1 of each level. */
public final class TermPrecision {
  private final TermLayout layout;
  private final CovarianceFactor covariance;
  private final int q;
  private final int offset;

  /**
   * For each effect, its diagonal entry in the joint precision. Its level's later ones follow it.
   */
  private final int[] diagonals;

  // Square, by rows: the transpose of L^-1, K, the slopes by K, and scratch.
  private final double[] inverse;
  private final double[] precision;
  private final double[] slopes;
  private final double[] product;
  private final double[] column;

  /**
   * @param offset the place of its first effect in the joint vector
   */
  public TermPrecision(TermLayout layout, int offset, SparseCholesky pattern) {
    this.layout = layout;
    this.covariance = new CovarianceFactor(layout);
    this.q = layout.width();
    this.offset = offset;
    this.diagonals =
        IntStream.range(offset, offset + layout.size()).map(j -> pattern.index(j, j)).toArray();
    this.inverse = new double[q * q];
    this.precision = new double[q * q];
    this.slopes = new double[q * q];
    this.product = new double[q * q];
    this.column = new double[q];
  }

  public void prepare(double[] unknowns) {
    covariance.prepare(unknowns);
    Arrays.fill(slopes, 0);
    for (int j = 0; j < q; j++) {
      Arrays.fill(column, 0);
      column[j] = 1;
      Effects.forwardSolve(covariance.factor, 0, column);
      System.arraycopy(column, 0, inverse, j * q, q);
      Effects.backSolve(covariance.factor, 0, column);
      System.arraycopy(column, 0, precision, j * q, q);
    }
  }

  public void addTo(double[] joint) {
    for (int j = 0; j < q; j++) {
      for (int i = j; i < q; i++) {
        double entry = precision[i * q + j];
        for (int at = j; at < diagonals.length; at += q) {
          joint[diagonals[at] + i - j] += entry;
        }
      }
    }
  }

  /** Returns the log prior of the effects in a joint vector, and adds its slopes by them. */
  public double logPrior(double[] x, double[] byX) {
    double logPrior = 0;
    for (int i = 0; i < q; i++) {
      logPrior -= layout.levels() * Math.log(covariance.factor[i * q + i]);
      for (int j = 0; j < q; j++) {
        double entry = precision[i * q + j];
        double products = 0;
        for (int at = offset; at < offset + diagonals.length; at += q) {
          byX[at + i] -= entry * x[at + j];
          products += x[at + i] * x[at + j];
        }
        slopes[i * q + j] = -0.5 * products;
        logPrior -= 0.5 * entry * products;
      }
    }
    return logPrior;
  }

  /** Takes the slopes by the joint precision. With G those by K, those by L are -2 K G L'^-1. */
  public double finish(double[] jointSlopes, double[] unknowns, double[] gradient) {
    for (int j = 0; j < q; j++) {
      for (int i = j; i < q; i++) {
        double sum = 0;
        for (int at = j; at < diagonals.length; at += q) {
          sum += jointSlopes[diagonals[at] + i - j];
        }
        slopes[i * q + j] += sum / 2;
        slopes[j * q + i] += sum / 2;
      }
    }
    multiply(precision, slopes, product);
    multiply(product, inverse, covariance.slopes);
    Vectors.scale(covariance.slopes, -2);
    for (int i = 0; i < q; i++) {
      covariance.slopes[i * q + i] -= layout.levels() / covariance.factor[i * q + i];
    }
    return covariance.finish(unknowns, gradient);
  }

  /** Turns its unknowns, and its effects among those from an index on, into what the user sees. */
  public void report(double[] outputs, int from) {
    covariance.report(outputs);
    layout.uncentre(outputs, from);
  }

  private void multiply(double[] a, double[] b, double[] result) {
    for (int i = 0; i < q; i++) {
      for (int j = 0; j < q; j++) {
        double sum = 0;
        for (int k = 0; k < q; k++) {
          sum += a[i * q + k] * b[k * q + j];
        }
        result[i * q + j] = sum;
      }
    }
  }
}
