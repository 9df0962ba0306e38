package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Wrapper;
import java.util.List;
import java.util.stream.Stream;

/**
 * A count that is 0 with probability zi, and otherwise follows a family whose mass at 0 is exact.
 */
final class ZeroInflatedLikelihood extends Wrapper<Likelihood> {
  private final Kernel kernel;
  private final RowValues inflation = new RowValues();
  private final List<RowValues> auxiliaries;

  /** The auxiliaries of the counts, which come before zi. */
  private final int before;

  private final double[] atZero = new double[Kernel.ROWS];

  private ZeroInflatedLikelihood(Kernel kernel, Likelihood counts) {
    super(counts);
    this.kernel = kernel;
    this.before = counts.auxiliaries().size();
    this.auxiliaries = Stream.concat(counts.auxiliaries().stream(), Stream.of(inflation)).toList();
  }

  static Distribution of(Distribution counts) {
    return counts.mixed(
        "zero_inflated_", Support.COUNT, Auxiliary.probability("zi"), ZeroInflatedLikelihood::new);
  }

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    inner.evaluate(y, trials, predictors, terms);
    double[] logDensity = terms.logDensity();
    double[] byZi = terms.auxiliarySlopes()[before];
    kernel.exp(logDensity, atZero);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double zi = inflation.value[i];
      if (y[i] > 0) {
        logDensity[i] += inflation.logRest[i];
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
  public void mean(Predictive row) {
    inner.mean(row);
    for (int s = 0; s < row.means.length; s++) {
      row.means[s] *= 1 - row.auxiliaries[before][s];
    }
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return random.uniform() < row.auxiliaries[before][draw] ? 0 : inner.draw(row, draw, random);
  }
}
