package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;

/**
 * A count that is 0 with probability zi, and otherwise follows a family whose mass at 0 is exact.
 */
final class ZeroInflatedLikelihood implements Likelihood {
  private final Kernel kernel;
  private final Likelihood counts;

  /** The auxiliaries of the counts, which come before zi. */
  private final int before;

  private final double[] atZero = new double[Kernel.ROWS];
  private double zi;
  private double logRest;

  ZeroInflatedLikelihood(Kernel kernel, Likelihood counts, int before) {
    this.kernel = kernel;
    this.counts = counts;
    this.before = before;
  }

  @Override
  public void setAuxiliaries(double[] values, int from) {
    counts.setAuxiliaries(values, from);
    zi = values[from + before];
    logRest = Math.log1p(-zi);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {

    counts.evaluate(y, trials, predictors, terms);
    double[] logDensity = terms.logDensity();
    double[] byZi = terms.auxiliarySlopes()[before];
    kernel.exp(logDensity, atZero);
    for (int i = 0; i < Kernel.ROWS; i++) {
      if (y[i] > 0) {
        logDensity[i] += logRest;
        byZi[i] = -1 / (1 - zi);
        continue;
      }
      double mass = zi + (1 - zi) * atZero[i];
      double share = (1 - zi) * atZero[i] / mass;
      logDensity[i] = Math.log(mass);
      byZi[i] = (1 - atZero[i]) / mass;
      terms.slope()[i] = Elementary.weigh(share, terms.slope()[i]);
      for (int k = 0; k < before; k++) {
        terms.auxiliarySlopes()[k][i] *= share;
      }
    }
  }

  @Override
  public double constant(double y, double trials) {
    return counts.constant(y, trials);
  }

  @Override
  public void mean(Predictive row) {
    counts.mean(row);
    for (int s = 0; s < row.means.length; s++) {
      row.means[s] *= 1 - row.auxiliaries[before][s];
    }
  }

  /** The counts' own draws rest on the linear predictor, and not on these means. */
  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return random.uniform() < row.auxiliaries[before][draw] ? 0 : counts.draw(row, draw, random);
  }
}
