package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Saddlepoint;
import io.puck.math.Special;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.List;

/** Beta with log odds eta of the mean, and precision phi. It takes the log odds of the response. */
final class BetaLikelihood implements Tails {
  static final Distribution BETA =
      Distribution.of(
          "beta",
          Support.PROPORTION,
          Distribution.CHANCE_LINKS,
          BetaLikelihood::new,
          Auxiliary.precision("phi"));

  /** Below this, a shape is close to underflow. */
  private static final double VANISHING = 1e-150;

  private final Kernel kernel;
  private final double[] minusLogRest = new double[Kernel.ROWS];
  private final double[] negated = new double[Kernel.ROWS];
  private final double[] rest = new double[Kernel.ROWS];
  private final RowValues precision = new RowValues();
  private final List<RowValues> auxiliaries = List.of(precision);
  private final double[] logGamma = new double[Kernel.ROWS];
  private final double[] digamma = new double[Kernel.ROWS];

  BetaLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    if (precision.takeChange()) {
      for (int i = 0; i < precision.distinct(); i++) {
        logGamma[i] = Special.logGamma(precision.value[i]);
        digamma[i] = Special.digamma(precision.value[i]);
      }
      precision.spread(logGamma);
      precision.spread(digamma);
    }
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] byPhi = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      negated[i] = -eta[i];
    }
    kernel.softplus(y, minusLogRest);
    kernel.logistic(negated, logDensity, rest);
    kernel.logistic(eta, logDensity, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double phi = precision.value[i];
      double mean = slope[i];
      double a = mean * phi;
      double b = rest[i] * phi;
      if (phi > Saddlepoint.LARGE || a < VANISHING || b < VANISHING) {
        evaluateExtreme(y[i], eta[i], mean, i, terms);
        continue;
      }
      double digammaB = Special.digamma(b);
      double byA = y[i] - Special.digamma(a);
      logDensity[i] =
          logGamma[i]
              - Special.logGamma(a)
              - Special.logGamma(b)
              + a * y[i]
              - phi * minusLogRest[i];
      slope[i] = a * rest[i] * (byA + digammaB);
      byPhi[i] = digamma[i] + mean * byA - rest[i] * digammaB - minusLogRest[i];
    }
  }

  /**
   * By the density with both shapes raised by 1, which neither cancels when they are large nor has
   * a pole when they vanish. What that leaves over is plain in the logs of the mean and its rest.
   */
  private void evaluateExtreme(double y, double eta, double mean, int row, Terms terms) {
    double phi = precision.value[row];
    double logY = -Special.softplus(-y);
    double logRest = -minusLogRest[row];
    double a = mean * phi + 1;
    double b = rest[row] * phi + 1;
    double gap = a * Special.sigmoid(-y) - b * Special.sigmoid(y);
    double byA = Saddlepoint.betaByShape(a, b, gap, logY);
    double byB = Saddlepoint.betaByShape(b, a, -gap, logRest);
    terms.logDensity()[row] =
        Saddlepoint.logOddsDensity(a, b, gap, logY, logRest)
            - (logY + logRest)
            - (Special.softplus(eta) + Special.softplus(-eta))
            + Math.log(phi / (phi + 1));
    terms.slope()[row] = mean * phi * rest[row] * (byA - byB) + (rest[row] - mean);
    terms.auxiliarySlopes()[0][row] = mean * byA + rest[row] * byB + 1 / phi / (phi + 1);
  }

  @Override
  public double constant(double y, double trials) {
    return Special.softplus(y) + Special.softplus(-y);
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double phi = at.auxiliaries[0];
    double mean = Special.sigmoid(at.eta);
    double others = Special.sigmoid(-at.eta);
    double value = at.logBetaTail(mean * phi, others * phi, y, upper);
    at.slopes[0] = phi * mean * others * (at.byFirstShape - at.bySecondShape);
    at.slopes[1] = mean * at.byFirstShape + others * at.bySecondShape;
    return value;
  }

  @Override
  public double truncatedMean(Interval interval) {
    RowPoint at = interval.point;
    double mean = Special.sigmoid(at.eta);
    double logMass = interval.logMass();
    // Weighting by the response adds 1 to the first shape.
    at.eta += Elementary.log1p(1 / (mean * at.auxiliaries[0]));
    at.auxiliaries[0] += 1;
    return mean * Math.exp(interval.logMass() - logMass);
  }

  @Override
  public void mean(Predictive row) {
    row.each.sigmoid(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return variate(row.eta[0][draw], row.auxiliaries[0][draw], random);
  }

  static double variate(double eta, double phi, RandomStream random) {
    return Special.sigmoid(
        random.logGamma(Special.sigmoid(eta) * phi) - random.logGamma(Special.sigmoid(-eta) * phi));
  }
}
