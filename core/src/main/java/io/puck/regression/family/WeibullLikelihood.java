package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Incomplete;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.List;

/**
 * Weibull with log mean eta and the given shape, as a density of the log of the response. With r
 * the log of the cumulative hazard, that is shape e^(r - e^r).
 */
final class WeibullLikelihood implements Tails {
  static final Distribution WEIBULL =
      Distribution.of(
          "weibull",
          Support.POSITIVE,
          Distribution.POSITIVE_LINKS,
          WeibullLikelihood::new,
          Auxiliary.precision("shape"));

  private final Kernel kernel;
  private final RowValues shapes = new RowValues();
  private final List<RowValues> auxiliaries = List.of(shapes);
  private final double[] inverseShape = new double[Kernel.ROWS];

  /** The log of the mean over the scale, and the digamma function at the same point. */
  private final double[] logGamma = new double[Kernel.ROWS];

  private final double[] digamma = new double[Kernel.ROWS];

  // The same for the shape of the latest tail, which is nearly always that of the next.
  private double tailShape = Double.NaN;
  private double tailLogGamma;
  private double tailDigamma;

  WeibullLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    if (shapes.takeChange()) {
      shapes.reciprocals(inverseShape);
      for (int i = 0; i < shapes.distinct(); i++) {
        logGamma[i] = Special.logGamma(1 + inverseShape[i]);
        digamma[i] = Special.digamma(1 + inverseShape[i]);
      }
      shapes.spread(logGamma);
      shapes.spread(digamma);
    }
    double[] eta = predictors[0];
    double[] shape = shapes.value;
    double[] r = terms.logDensity();
    double[] hazard = terms.slope();
    double[] byShape = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      r[i] = shape[i] * (y[i] - eta[i] + logGamma[i]);
    }
    kernel.exp(r, hazard);
    for (int i = 0; i < Kernel.ROWS; i++) {
      byShape[i] = (1 + (1 - hazard[i]) * (r[i] - digamma[i])) * inverseShape[i];
      r[i] += shapes.log[i] - hazard[i];
      hazard[i] = shape[i] * (hazard[i] - 1);
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -y;
  }

  private double logHazard(double y, RowPoint at) {
    if (at.auxiliaries[0] != tailShape) {
      tailShape = at.auxiliaries[0];
      tailLogGamma = Special.logGamma(1 + 1 / tailShape);
      tailDigamma = Special.digamma(1 + 1 / tailShape);
    }
    return tailShape * (y - at.eta + tailLogGamma);
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double r = logHazard(y, at);
    double value = upper ? -Math.exp(r) : Link.CLOGLOG.log(r);
    double slope = upper ? value : Link.CLOGLOG.logSlope(r, value);
    at.slopes[0] = -tailShape * slope;
    at.slopes[1] = slope * (r - tailDigamma) / tailShape;
    return value;
  }

  /** Weighted by the response, the cumulative hazard is a gamma variate of shape 1 + 1 / shape. */
  @Override
  public double truncatedMean(Interval interval) {
    RowPoint at = interval.point;
    double from =
        Double.isNaN(interval.low) ? Double.NEGATIVE_INFINITY : logHazard(interval.low, at);
    double to =
        Double.isNaN(interval.high) ? Double.POSITIVE_INFINITY : logHazard(interval.high, at);
    double size = 1 + 1 / at.auxiliaries[0];
    boolean upper = Math.exp(from) > size;
    double first = Incomplete.logGamma(size, Math.exp(from), from, upper);
    double second = Incomplete.logGamma(size, Math.exp(to), to, upper);
    return Math.exp(
        at.eta
            + Elementary.logDiffExp(Math.max(first, second), Math.min(first, second))
            - interval.logMass());
  }

  @Override
  public void mean(Predictive row) {
    row.each.exp(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    double inverse = 1 / row.auxiliaries[0][draw];
    return Math.exp(
        row.eta[0][draw] - Special.logGamma(1 + inverse) + inverse * random.logGamma(1));
  }
}
