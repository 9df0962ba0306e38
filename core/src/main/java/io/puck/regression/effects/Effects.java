package io.puck.regression.effects;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import io.puck.regression.unknowns.TermLayout;
import java.io.Serializable;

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
public abstract sealed class Effects permits ScalarEffects, VectorEffects {

  /**
   * What the rows say of each level.
   *
   * @param drift for each of some fixed values, the change in the pull for each unit of it
   */
  public record Evidence(double[] information, double[] pull, double[][] drift)
      implements Serializable {}

  public final TermLayout layout;
  public final Evidence evidence;

  /** Each level's pull at the current fixed values; after the reverse step, the slope by that. */
  public final double[] pull;

  public final CovarianceFactor covariance;

  /** L, by rows. */
  final double[] factor;

  final double[] factorSlopes;

  /** What the evidence is multiplied by, as the noise differs from where it was taken. */
  public double strength;

  public double strengthSlope;

  private final double[] lanes = new double[Kernel.LANES];

  Effects(TermLayout layout, Evidence evidence) {
    this.layout = layout;
    this.evidence = evidence;
    this.pull = new double[layout.size()];
    this.covariance = new CovarianceFactor(layout);
    this.factor = covariance.factor;
    this.factorSlopes = covariance.slopes;
  }

  public static Effects of(TermLayout layout, Evidence evidence) {
    return layout.width() == 1
        ? new ScalarEffects(layout, evidence)
        : new VectorEffects(layout, evidence);
  }

  /** Writes the effects, and returns their log prior plus the log Jacobian. */
  public abstract double expand(double[] z, int from, double[] effects, int to);

  /** Takes the likelihood's slopes by the effects, and adds to those by z and by the fields. */
  public abstract void reverse(double[] effectSlopes, int from, double[] zSlopes, int to);

  /**
   * Takes the standard deviations and partial correlations, and how far the fixed values have
   * moved.
   */
  public final void prepare(double[] values, double[] shifts, double strength) {
    this.strength = strength;
    strengthSlope = 0;

    Vectors.copy(evidence.pull(), pull);
    for (int k = 0; k < evidence.drift().length; k++) {
      Vectors.addScaled(pull, shifts[k], evidence.drift()[k]);
    }
    covariance.prepare(values);
  }

  /**
   * The reverse of {@link #prepare}, but for the strength. Returns as {@link
   * CovarianceFactor#finish} does.
   */
  public final double finish(double[] values, double[] gradient, double[] shiftSlopes) {
    for (int k = 0; k < evidence.drift().length; k++) {
      shiftSlopes[k] += Vectors.dot(pull, 0, evidence.drift()[k], 0, pull.length, lanes);
    }
    return covariance.finish(values, gradient);
  }

  /** The pull (I + (L L')^-1) u, under which some effects would be their own conditional means. */
  public final double[] pullFor(double[] information, double[] effects, int from) {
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
