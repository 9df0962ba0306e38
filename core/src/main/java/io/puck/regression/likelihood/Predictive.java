package io.puck.regression.likelihood;

import io.puck.math.Elementwise;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import java.util.Arrays;

/** One row's parameters under each of many draws, and what a {@link Likelihood} makes of them. */
public final class Predictive {
  /** The linear predictors, which the caller sets, with the trials. */
  public final double[][] eta;

  public double trials = 1;
  public final double[] means;

  /** Of each category. */
  public final double[][] probabilities;

  /** The row's {@link Additions}, which the caller sets too. */
  public double[] additions = {};

  /** All of the family's. */
  public double[][] auxiliaries;

  /** Those that are one value for all rows. */
  final double[][] estimated;

  /** Scratch space. */
  public final double[] work;

  public final Elementwise each;

  public Predictive(
      Kernel kernel, int predictors, int categories, double[][] auxiliaries, int draws) {
    this.eta = new double[predictors][draws];
    this.means = new double[draws];
    this.probabilities = new double[categories][draws];
    this.auxiliaries = auxiliaries;
    this.estimated = auxiliaries;
    this.work = new double[draws];
    this.each = new Elementwise(kernel);
  }

  /** Over the draws. */
  public double average(double[] values) {
    return each.sum(values) / values.length;
  }

  /** Fills the means with the expected position of the category, from 1. */
  public void expectCategory() {
    Arrays.fill(means, 0);
    for (int k = 0; k < probabilities.length; k++) {
      Vectors.addScaled(means, k + 1, probabilities[k]);
    }
  }

  public double drawCategory(int draw, RandomStream random) {
    double left = random.uniform();
    int k = 0;
    while (k < probabilities.length - 1 && (left -= probabilities[k][draw]) >= 0) {
      k++;
    }
    return k + 1;
  }

  public double categoryQuantile(double probability) {
    double left = probability;
    int k = 0;
    while (k < probabilities.length - 1 && (left -= average(probabilities[k])) > 0) {
      k++;
    }
    return k + 1;
  }

  /** Puts a linear predictor on the scale of another link. It overwrites the means. */
  void convert(int predictor, Link link, Link other) {
    Vectors.copy(eta[predictor], work);
    link.convert(other, each, work, eta[predictor], means);
  }

  /**
   * Gives the auxiliaries arrays of their own, where they are not just those that are estimated.
   */
  void makeRoom(int count) {
    if (auxiliaries == estimated) {
      auxiliaries = new double[count][means.length];
    }
  }
}
