package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One group term's effects, as a function of coordinates z that are near standard normal whatever
 * the term's standard deviations.
 *
 * <p>With L L' the effects' prior covariance, a level's effects are u = L v, for v standard normal.
 * Its rows act roughly as a normal likelihood, with information I and pull h. Then v has precision
 * Q = 1 + L' I L = R R' and mean Q^-1 L' h, and z is its distance from that mean in R's units. A
 * level with few rows is thus non-centred, one with many is centred, and those between are between.
 * The change of variables is exact for any I and h.
 */
abstract sealed class Effects permits ScalarEffects, VectorEffects {
  /**
   * Where a term's numbers are.
   *
   * @param scales its first standard deviation among the values; the partial correlations follow
   * @param first its first effect, among the effects of all terms
   */
  record Layout(int levels, int width, boolean correlated, int scales, int first)
      implements Serializable {
    int size() {
      return levels * width;
    }
  }

  /**
   * What the rows say of each level.
   *
   * @param drift for each of some fixed values, the change in the pull for each unit of it
   */
  record Evidence(double[] information, double[] pull, double[][] drift) implements Serializable {}

  final Layout layout;
  final Evidence evidence;

  /** Each level's pull at the current fixed values; after the reverse step, the slope by that. */
  final double[] pull;

  /** L, by rows. */
  final double[] factor;

  final double[] factorSlopes;

  /** What the evidence is multiplied by, as the noise differs from where it was taken. */
  double strength;

  double strengthSlope;

  private final double[] lanes = new double[Kernel.LANES];

  Effects(Layout layout, Evidence evidence) {
    this.layout = layout;
    this.evidence = evidence;
    this.pull = new double[layout.size()];
    this.factor = new double[layout.width() * layout.width()];
    this.factorSlopes = new double[factor.length];
  }

  static Effects of(Layout layout, Evidence evidence) {
    return layout.width() == 1
        ? new ScalarEffects(layout, evidence)
        : new VectorEffects(layout, evidence);
  }

  /** Writes the effects, and returns their log prior plus the log Jacobian. */
  abstract double expand(double[] z, int from, double[] effects, int to);

  /** Takes the likelihood's slopes by the effects, and adds to those by z and by the fields. */
  abstract void reverse(double[] effectSlopes, int from, double[] zSlopes, int to);

  /**
   * Takes the standard deviations and partial correlations, and how far the fixed values have
   * moved.
   */
  final void prepare(double[] values, double[] shifts, double strength) {
    this.strength = strength;
    strengthSlope = 0;
    Arrays.fill(factorSlopes, 0);
    Vectors.copy(evidence.pull(), pull);
    for (int k = 0; k < evidence.drift().length; k++) {
      Vectors.addScaled(pull, shifts[k], evidence.drift()[k]);
    }
    int q = layout.width();
    int next = layout.scales() + q;
    for (int i = 0; i < q; i++) {
      double left = values[layout.scales() + i];
      for (int j = 0; layout.correlated() && j < i; j++) {
        double partial = values[next++];
        factor[i * q + j] = left * partial;
        left *= Math.sqrt((1 - partial) * (1 + partial));
      }
      factor[i * q + i] = left;
    }
  }

  /** The reverse of {@link #prepare}, but for the strength. */
  final void finish(double[] values, double[] gradient, double[] shiftSlopes) {
    for (int k = 0; k < evidence.drift().length; k++) {
      shiftSlopes[k] += Vectors.dot(pull, 0, evidence.drift()[k], 0, pull.length, lanes);
    }
    int q = layout.width();
    int next = layout.scales() + q;
    for (int i = 0; i < q; i++) {
      double left = values[layout.scales() + i];
      double later = 0;
      for (int j = 0; j <= i; j++) {
        later += factorSlopes[i * q + j] * factor[i * q + j];
      }
      gradient[layout.scales() + i] += later / left;
      for (int j = 0; layout.correlated() && j < i; j++) {
        double partial = values[next];
        double rest = (1 - partial) * (1 + partial);
        later -= factorSlopes[i * q + j] * factor[i * q + j];
        gradient[next++] += factorSlopes[i * q + j] * left - partial / rest * later;
        left *= Math.sqrt(rest);
      }
    }
  }

  /** Puts the correlations in the places of the partial ones. */
  final void correlations(double[] values) {
    int q = layout.width();
    int next = layout.scales() + q;
    for (int i = 1; layout.correlated() && i < q; i++) {
      for (int j = 0; j < i; j++) {
        double covariance = 0;
        for (int k = 0; k <= j; k++) {
          covariance += factor[i * q + k] * factor[j * q + k];
        }
        values[next++] = covariance / values[layout.scales() + i] / values[layout.scales() + j];
      }
    }
  }

  /** The pull (I + (L L')^-1) u, under which some effects would be their own conditional means. */
  final double[] pullFor(double[] information, double[] effects, int from) {
    int q = layout.width();
    double[] result = new double[layout.size()];
    double[] v = new double[q];
    for (int at = 0; at < result.length; at += q) {
      System.arraycopy(effects, from + at, v, 0, q);
      forwardSolve(factor, 0, v);
      backSolve(factor, 0, v);
      for (int i = 0; i < q; i++) {
        result[at + i] = v[i];
        for (int j = 0; j < q; j++) {
          result[at + i] += information[(at + i) * q + j] * effects[from + at + j];
        }
      }
    }
    return result;
  }

  /** Overwrites x with T^-1 x, for the lower triangle T whose rows start at an offset. */
  static void forwardSolve(double[] lower, int start, double[] x) {
    int q = x.length;
    for (int i = 0; i < q; i++) {
      for (int j = 0; j < i; j++) {
        x[i] -= lower[start + i * q + j] * x[j];
      }
      x[i] /= lower[start + i * q + i];
    }
  }

  /** The same with the transpose of T. */
  static void backSolve(double[] lower, int start, double[] x) {
    int q = x.length;
    for (int i = q - 1; i >= 0; i--) {
      for (int j = i + 1; j < q; j++) {
        x[i] -= lower[start + j * q + i] * x[j];
      }
      x[i] /= lower[start + i * q + i];
    }
  }
}
