package io.puck.regression.family;

import io.puck.math.RandomStream;

/** A response whose log is normal. */
final class LognormalLikelihood extends GaussianLikelihood {
  @Override
  public double constant(double y, double trials) {
    return super.constant(y, trials) - y;
  }

  @Override
  public void mean(Predictive row) {
    double[] sigma = row.auxiliaries[0];
    for (int s = 0; s < sigma.length; s++) {
      row.means[s] = row.eta[0][s] + 0.5 * sigma[s] * sigma[s];
    }
    row.each.exp(row.means, row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return Math.exp(super.draw(row, draw, random));
  }
}
