package io.puck.regression.family;

import io.puck.math.Gammas;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;

/** What the binomial is, whatever its link. */
abstract class BinomialLikelihood implements BoundedLikelihood {
  /** Fills the row's means with the chance of one success. */
  abstract void chances(Predictive row);

  @Override
  public double constant(double y, double trials) {
    return Gammas.logChoose(trials, y);
  }

  @Override
  public boolean isLogConcave() {
    return true;
  }

  @Override
  public void mean(Predictive row) {
    chances(row);
    if (row.trials != 1) {
      Vectors.scale(row.means, row.trials);
    }
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return random.successes(row.trials, row.means[draw] / row.trials);
  }

  @Override
  public double quantile(Predictive row, double mean, double probability) {
    return row.trials != 1 ? Double.NaN : 1 - mean >= probability ? 0 : 1;
  }
}
